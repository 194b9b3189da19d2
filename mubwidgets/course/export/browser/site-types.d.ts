// What an export gives the site's pages. course/export/recording.py writes it.

import type { Knob } from "../../../_ui/browser/types";

/** Where a control stands: a slider's place in steps, a menu's entry, or a check box's tick. */
export interface State {
  at: number | string | boolean;
  text: string;
  range?: [low: number, high: number];
  options?: string[];
}

/** One recorded setting of a widget. */
export interface Take {
  states: State[];
  presets: string[];
  /** Each with the controls that it moves and, if it picks from a list, whether they stand on it. */
  handles: (Knob & { moves: number[]; listed: boolean | null })[];
  ground: number;
  /** The pieces of its JSON, each as the step from the number of the one before. So are the grounds. */
  frame: number[];
  /** How many presses of buttons came before it. */
  presses: number;
  /** The take to which a button leads, if that press was recorded. */
  next: Record<string, number>;
}

export interface Recording {
  title: string;
  /** Of a fine slider only some stops may have been recorded. */
  controls: { label: string; kind: "slider" | "menu" | "switch" | "off"; fine: boolean }[];
  /** Each with the controls that it sets. */
  presets: [title: string, sets: number[]][];
  buttons: string[];
  sheet: string;
  grounds: number[][];
  /** The first is the opening setting. */
  takes: Take[];
  pieces: string[];
}

export type Complex = [real: number, imaginary: number];

/** An answer that is recognised: a word, or numbers. See `Known` in _ui/answers.py. */
export interface Known {
  word?: string;
  value: Complex[];
  tolerance: number;
  rounded: Complex[][];
}

/** See `Exercise.as_data`. */
export interface Rule {
  shape: number[] | null;
  choices: string[];
  right: Known;
  remark: string;
  slips: (Known & { hint: string; alone: boolean })[];
  hints: string[];
}

/** One call in a cell. It has no rule if only Python can judge the answer. */
export interface Question {
  verb: "check" | "predict" | "reveal";
  number: string;
  names: string;
  call: string;
  rule: Rule | null;
}

// The pictures are drawn for white paper. On a dark page each colour keeps its hue and swaps light for dark.

const PAGE = 17; // the brightness of JupyterLab's dark theme, out of 255

/** Whether an element lies on a dark page, judged by the colour of its text. @param {Element} element */
export function isDark(element) {
  const [red, green, blue] = (getComputedStyle(element).color.match(/[\d.]+/g) ?? []).map(Number);
  return red + green + blue > 1.5 * 255;
}

/** @param {string} svg */
export function darkened(svg) {
  return svg.replace(/(?<=(?:fill|stroke)="#)[0-9a-f]{6}/g, (hex) => {
    const channels = [0, 2, 4].map((start) => parseInt(hex.slice(start, start + 2), 16));
    const shift = 255 - Math.max(...channels) - Math.min(...channels);
    const swapped = channels.map((channel) => PAGE + (channel + shift) * (1 - PAGE / 255));
    return swapped.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("");
  });
}

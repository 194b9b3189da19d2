// What a reader's hand does to a widget, timed inside the page. The file is one expression.
(() => {
  const pause = (milliseconds) => new Promise((go) => setTimeout(go, milliseconds));
  const shadowOf = (root) => root.querySelector(".mub-picture")?.firstChild.shadowRoot;

  /** Call back with the time at which Chromium put each new picture on the screen. Returns a way to stop. */
  function watch(root, onScreen) {
    const shadow = shadowOf(root);
    const probe = document.body.appendChild(document.createElement("div"));
    const { x, y } = root.getBoundingClientRect(); // further away, it would enlarge the area to be drawn again
    probe.style.cssText = `position: fixed; left: ${x + 100}px; top: ${y + 100}px; z-index: 9999; width: 20px; height: 20px; contain: strict`;
    // Chromium times images, and text outside shadow roots. So a dot is painted along with each vector picture.
    // The dots stay, since one that is removed soon after it was painted is not reported.
    const changed = new MutationObserver(() => {
      if (shadow) probe.insertAdjacentHTML("beforeend", '<div elementtiming="new" style="position: absolute">.</div>');
      else root.querySelector("img")?.setAttribute("elementtiming", "new");
    });
    const painted = new PerformanceObserver((list) => list.getEntries().forEach((entry) => onScreen(entry.renderTime)));
    changed.observe(shadow?.querySelector(".mub-figure") ?? root, { subtree: true, childList: true, attributeFilter: ["src"] });
    painted.observe({ type: "element" });
    return () => (changed.disconnect(), painted.disconnect(), probe.remove());
  }

  /** The time from an act to the next picture on the screen. A tenth of a second passes before it returns. */
  async function timed(root, act) {
    let stop;
    const shown = new Promise((resolve) => (stop = watch(root, resolve)));
    const start = performance.now();
    act();
    const time = (await Promise.race([shown, pause(5000).then(() => start + 5000)])) - start;
    stop();
    await pause(100);
    return time;
  }

  /** Take the picture's handle at the first place, and drag it to each of the others. Gives their times. */
  async function pulls(root, [first, ...places]) {
    const point = (type, [clientX, clientY]) =>
      shadowOf(root)
        .querySelector(".pane")
        .dispatchEvent(new PointerEvent(type, { bubbles: true, pointerId: 1, pointerType: "mouse", clientX, clientY }));
    const times = [];
    await pause(500);
    point("pointerdown", first);
    for (const place of places) times.push(await timed(root, () => point("pointermove", place)));
    point("pointerup", places.at(-1));
    return times;
  }

  /** Arrow keys on each slider, out and back again, a tenth of a second after each picture. Gives their times. */
  async function steps(root, { labels, moves, back }) {
    const times = {};
    for (const label of labels) {
      const sliders = [...root.querySelectorAll(".widget-slider")];
      const slider = sliders.find((one) => one.querySelector(".widget-label").textContent.split(" = ")[0] === label);
      const handle = slider.querySelector(".noUi-handle");
      const aria = (name) => +handle.getAttribute(`aria-value${name}`);
      let up = aria("now") < (aria("min") + aria("max")) / 2;
      times[label] = [];
      await pause(500);
      for (let move = 0; move < moves; move++) {
        if (aria("now") === (up ? aria("max") : aria("min")) || move === Math.floor(0.75 * moves)) {
          if (!back) break;
          up = !up;
        }
        const key = new KeyboardEvent("keydown", { key: up ? "ArrowRight" : "ArrowLeft", bubbles: true });
        times[label].push(await timed(root, () => handle.dispatchEvent(key)));
      }
    }
    return times;
  }

  /** A drag over 90% of a slider's track in one second, with a mouse event in every frame. */
  async function drag(slider, seconds) {
    await pause(1000 * seconds);
    const root = slider.closest(".mub-widget");
    const handle = slider.querySelector(".noUi-handle");
    const { x, y } = handle.getBoundingClientRect();
    const { width } = slider.querySelector(".noUi-base").getBoundingClientRect();
    const mouse = (type, part) =>
      handle.dispatchEvent(new MouseEvent(type, { bubbles: true, buttons: +(type !== "mouseup"), clientX: x + part * width, clientY: y }));
    const [heights, pictures, start] = [new Set(), new Set(), performance.now()];
    const stop = watch(root, (time) => pictures.add(time));
    mouse("mousedown", 0);
    for (let now = start; now < start + 1000; now = performance.now()) {
      mouse("mousemove", (0.9 * (now - start)) / 1000);
      await new Promise(requestAnimationFrame);
      heights.add(root.offsetHeight);
    }
    mouse("mouseup", 0.9);
    const end = performance.now();
    await pause(1500);
    stop();
    return { pictures: pictures.size, lag: Math.max(...pictures) - end, heights: heights.size };
  }

  return { steps, pulls, drag };
})()

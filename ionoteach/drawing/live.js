// What Python cannot see or do from the kernel: the room on the screen, the keyboard, labels for
// a screen reader, and whether the kernel still answers.

const REST = 500; // ms with no change, after which the picture is worth keeping in the notebook
const PATIENCE = 3000; // ms
const ROOM = 520; // pixels: the height that JupyterLab leaves a notebook on a 1366 × 768 laptop
const LOWEST_PICTURE = 240; // pixels: below this its labels cannot be read, so we scroll instead
const NARROW = 640; // pixels, as in style.py

// Give the picture the height that all else leaves of ROOM. A phone scrolls instead.
function fit(explorer) {
  const wide = explorer.toggleAttribute("data-wide", explorer.offsetWidth >= NARROW);
  const [whole, picture, sentence] = [
    explorer,
    explorer.querySelector(".pointer-window, .widget-image"),
    explorer.querySelector(".ionoteach-sentence"),
  ].map((part) => part?.getBoundingClientRect());
  if (!picture || !sentence) return;
  const margins = 4;
  // Notes come and go, and the picture must keep its size meanwhile.
  const notes = explorer.querySelector(".ionoteach-notes")?.offsetHeight ?? 0;
  const taken = picture.top - whole.top + whole.bottom - sentence.top + margins - notes;
  const height = Math.max(Math.floor(ROOM - taken), LOWEST_PICTURE);
  explorer.style.setProperty("--picture-height", wide ? `${height}px` : "");
}

// JupyterLab takes a bare key as a shortcut: x cuts the cell, and an arrow leaves it.
function guardKeys(explorer) {
  // The mark must be on the focused control itself. Saving and running a cell must still work.
  const guard = ({ target, ctrlKey, metaKey, shiftKey, key }) =>
    target.toggleAttribute("data-lm-suppress-shortcuts", !(ctrlKey || metaKey || (shiftKey && key === "Enter")));
  for (const event of ["focusin", "keydown", "keyup"]) explorer.addEventListener(event, guard, true);
  explorer.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape") return;
    target.blur();
    explorer.closest(".jp-Cell")?.focus({ preventScroll: true });
  });
  // A click on a slider's track or name would leave the focus on the cell, and so unguarded.
  explorer.addEventListener("pointerdown", ({ target }) => {
    const handle = target.closest(".widget-slider")?.querySelector(".noUi-handle");
    if (handle && !target.isContentEditable) setTimeout(() => handle.focus({ preventScroll: true }));
  });
}

// ipywidgets writes and reads the number beside a slider with a decimal point only.
function translateNumbers(explorer, decimalMark) {
  const rewrite = (readout, text) => readout.textContent === text || (readout.textContent = text);
  function show() {
    for (const readout of explorer.querySelectorAll(".widget-readout"))
      rewrite(readout, readout.textContent.replace(".", decimalMark));
  }
  function read({ key, target }) {
    if (key !== "Enter" || !target.matches(".widget-readout")) return;
    rewrite(target, target.textContent.replace(",", ".").replace("−", "-"));
    written.takeRecords(); // or `show` would undo this before ipywidgets has read it
  }
  const written = new MutationObserver(show);
  written.observe(explorer, { childList: true, subtree: true });
  explorer.addEventListener("keydown", read, true);
  // ipywidgets reads it only at Enter. Otherwise a typed number would stand there, and not count.
  explorer.addEventListener("focusout", ({ target }) => {
    const enter = new KeyboardEvent("keydown", { key: "Enter", keyCode: 13, bubbles: true });
    // It is sent once the focus has moved on, or the focus would be lost.
    if (target.matches(".widget-readout")) setTimeout(() => target.dispatchEvent(enter));
  });
  show();
}

// JupyterLab updates an output only while the tab that ran its cell stays open. Later, this does.
function replaceStills(notebook, tag, stills) {
  for (const { outputs } of notebook?.cells ?? []) {
    const waiting = [...stills];
    for (let i = 0; i < outputs?.length; i++) {
      if (!`${outputs.get(i).data["text/html"]}`.includes(tag) || !waiting.length) continue;
      outputs.set(i, { output_type: "display_data", data: waiting.shift(), metadata: {} });
    }
  }
}

function render({ model, el }) {
  const hideStill = document.createElement("style");
  hideStill.textContent = `.${model.get("tag")}, .jp-OutputArea-child:has(.${model.get("tag")})
    { display: none !important }`;
  const note = document.createElement("div");
  note.setAttribute("role", "alert");
  el.classList.add("ionoteach-page");
  el.append(hideStill, note);

  model.set("views", model.get("views") + 1);
  model.save_changes();
  let explorer, resting, waiting;

  function label() {
    explorer.querySelector("img.widget-image")?.setAttribute("alt", model.get("description"));
    explorer.querySelector(".ionoteach-sentence")?.setAttribute("role", "status");
    for (const slider of explorer.querySelectorAll(".widget-slider")) {
      const [name, handle, readout] = [".widget-label", ".noUi-handle", ".widget-readout"].map(
        (part) => slider.querySelector(part),
      );
      handle?.setAttribute("aria-label", name.textContent);
      handle?.setAttribute("aria-valuetext", readout.textContent);
      readout.setAttribute("aria-label", name.textContent);
    }
  }

  function report() {
    label();
    if (!explorer.offsetWidth) return; // in a hidden tab, or on another slide
    fit(explorer);
    model.send({ width: explorer.offsetWidth, density: devicePixelRatio });
  }

  function changed(delay = REST) {
    clearTimeout(resting);
    resting = setTimeout(report, delay);
  }

  function touched() {
    changed();
    waiting ??= setTimeout(() => (note.textContent = model.get("silence")), PATIENCE);
  }

  function answered() {
    clearTimeout(waiting);
    waiting = null;
    if (note.textContent) note.textContent = "";
  }

  const size = new ResizeObserver(() => requestAnimationFrame(() => explorer.offsetWidth && fit(explorer)));
  const room = new ResizeObserver(() => {
    if (!explorer) {
      explorer = el.closest(".ionoteach-live");
      if (!explorer) return;
      for (const event of ["pointerup", "keyup", "change"])
        explorer.addEventListener(event, touched, true);
      explorer.addEventListener("load", () => (answered(), changed()), true);
      guardKeys(explorer);
      translateNumbers(explorer, model.get("decimal_mark"));
      label();
      requestAnimationFrame(() => size.observe(explorer));
    }
    changed(100);
  });
  room.observe(el);
  model.on("msg:custom", (message) => {
    answered();
    if (Array.isArray(message))
      replaceStills(model.widget_manager.context?.model, model.get("tag"), message);
  });

  return () => {
    room.disconnect();
    size.disconnect();
    clearTimeout(resting);
    clearTimeout(waiting);
  };
}

export default { render };

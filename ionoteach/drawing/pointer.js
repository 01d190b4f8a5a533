// The browser's half of pointer.py. A place is [x, y] in fractions of the picture.

const MAGNIFIER = 4; // times
const ZOOMS = [1, 2, 4];
// A finger that moves less than this many pixels, and lifts within this many ms, has tapped.
const [TAP_DISTANCE, TAP_TIME] = [10, 500];
const CLICK_DISTANCE = 2; // pixels: a mouse that moves further is dragging
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PAGE = `
  <div class="pointer-choices"></div>
  <div class="pointer-tools">
    <button name="zoom"></button><button name="delete"></button><button name="undo"></button>
    <small class="pointer-keys"></small><small class="pointer-touch"></small>
  </div>
  <div class="pointer-window">
    <div class="pointer-frame" tabindex="0" role="application" data-lm-suppress-shortcuts="true">
      <img class="widget-image" draggable="false"><div class="pointer-points"></div>
      <div class="pointer-cursor"></div><div class="pointer-lens" hidden></div>
    </div>
  </div>`;

function put(element, [x, y]) {
  Object.assign(element.style, { left: `${100 * x}%`, top: `${100 * y}%` });
  return element;
}

function label(text) {
  return Object.assign(document.createElement("span"), { className: "pointer-label", textContent: text });
}

function render({ model, el }) {
  el.innerHTML = PAGE;
  const part = (name) => el.querySelector(`.pointer-${name}`);
  const [frame, dots, lens, image] = [part("frame"), part("points"), part("lens"), el.querySelector("img")];
  const points = () => model.get("points");
  let detail = ""; // the address of the picture that the magnifier shows
  let cursor = [0.5, 0.5]; // where Enter adds a point
  let history = [points()]; // a whole drag is one step of it
  let picked = -1; // the point that the keys and a drag move
  let zoom = 1;
  let changed = false; // since the points were last sent ahead
  let released = -Infinity; // when the hand last let go, in ms
  // While the hand is down: `start`, its first event; `grip`, its offset from the point that it
  // holds; `tap`, whether it may yet prove to be a tap that adds a point; and `shared`, whether it
  // may yet prove to be a click that puts a required point on another, as at the axes' corner.
  let press = null;

  // What is shown

  function addressOf(bytes, earlier) {
    URL.revokeObjectURL(earlier);
    return bytes?.byteLength ? URL.createObjectURL(new Blob([bytes])) : "";
  }

  function showPoints() {
    // The elements are kept: a touch ends when the one under the finger is replaced.
    while (dots.children.length > points().length) dots.lastChild.remove();
    while (dots.children.length < points().length) dots.append(document.createElement("div"));
    if (picked >= points().length) picked = -1;
    points().forEach(([x, y, kind], i) => {
      const look = model.get("looks")[kind] ?? {};
      const dot = put(dots.children[i], [x, y]);
      dot.className = `pointer-point ${look.shape ?? ""} ${i === picked ? "picked" : ""}`;
      dot.style.setProperty("--color", look.color ?? "");
      dot.replaceChildren(...(look.label ? [label(look.label)] : []));
    });
    put(part("cursor"), cursor).hidden = picked >= 0;
    el.querySelector("[name=delete]").disabled = picked < 0;
  }

  function magnify([x, y]) {
    const { width, height } = frame.getBoundingClientRect();
    lens.hidden = !detail || zoom > 1; // the window would cut it off
    if (lens.hidden) return;
    const radius = lens.offsetWidth / 2;
    // Above the place and towards the middle, where neither a finger nor the frame hides it.
    const aside = (x < 0.5 ? 1.4 : -1.4) * radius;
    put(lens, [x + aside / width, Math.max(y - (1.4 * radius) / height, radius / height)]);
    Object.assign(lens.style, {
      backgroundImage: `url(${detail})`,
      backgroundSize: `${MAGNIFIER * width}px ${MAGNIFIER * height}px`,
      backgroundPosition: `${radius - MAGNIFIER * width * x}px ${radius - MAGNIFIER * height * y}px`,
    });
  }

  function enlarge(times) {
    const view = part("window");
    frame.style.setProperty("--zoom", (zoom = times));
    el.querySelector("[name=zoom]").textContent = `${model.get("words").zoom} ${zoom}×`;
    view.scrollTo(
      cursor[0] * frame.offsetWidth - view.clientWidth / 2,
      cursor[1] * frame.offsetHeight - view.clientHeight / 2,
    );
  }

  const views = {
    value: () => (image.src = addressOf(model.get("value"), image.src)),
    magnified: () => {
      detail = addressOf(model.get("magnified"), detail);
      el.classList.toggle("pointer-tracing", Boolean(detail));
      enlarge(1);
    },
    alt: () => (frame.ariaLabel = image.alt = model.get("alt")),
    points: showPoints,
    kind: () => {
      for (const button of part("choices").children) button.ariaPressed = button.value === model.get("kind");
    },
  };

  // What the student can do

  function send(changes) {
    for (const name in changes) model.set(name, changes[name]);
    model.save_changes();
    changed = true;
    showPoints();
  }

  // While Python is busy, ipywidgets holds changes back, but not a button's press or a cell's run.
  // So when the student turns to something else, the points go ahead as a message, which never waits.
  function sendAhead(event) {
    if (!changed || el.contains(event.target)) return;
    changed = false;
    model.send({ points: points() });
  }

  function bounded([x, y]) {
    const [left, top, right, bottom] = model.get("bounds");
    return [Math.min(Math.max(x, left), right), Math.min(Math.max(y, top), bottom)];
  }

  const missing = () => model.get("required").find((kind) => !points().some((point) => point[2] === kind));

  function add(place) {
    const kind = missing() ?? model.get("kind");
    if (!kind || String(bounded(place)) !== String(place)) return;
    send({ points: [...points(), [...place, kind]] });
    cursor = place;
  }

  function move(place) {
    cursor = bounded(place);
    send({ points: points().map((point, i) => (i === picked ? [...cursor, point[2]] : point)) });
    magnify(cursor);
  }

  function pick(index) {
    picked = index;
    if (picked >= 0) cursor = points()[picked].slice(0, 2);
    showPoints();
  }

  function remove() {
    const kept = points().filter((point, i) => i !== picked);
    picked = -1;
    send({ points: kept });
    frame.focus({ preventScroll: true }); // its button is disabled now, and would swallow the keys
  }

  function undo() {
    picked = -1;
    if (history.length > 1) history.pop();
    send({ points: history.at(-1) });
  }

  function remember() {
    if (!model.get("dragging") && String(points()) !== String(history.at(-1))) history.push(points());
  }

  // By mouse or touch

  function placeOf(event, [dx, dy] = [0, 0]) {
    const box = frame.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width - dx, (event.clientY - box.top) / box.height - dy];
  }

  // A fingertip covers the last point too, so on a trace a tap adds a point wherever it lands.
  function stillTapping({ clientX, clientY, timeStamp }) {
    if (!press) return false;
    const distance = Math.hypot(clientX - press.start.clientX, clientY - press.start.clientY);
    press.tap &&= distance < TAP_DISTANCE && timeStamp - press.start.timeStamp < TAP_TIME;
    press.shared &&= distance <= CLICK_DISTANCE;
    return press.tap || press.shared;
  }

  frame.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    frame.setPointerCapture(event.pointerId);
    const index = [...dots.children].indexOf(event.target);
    const doubleClick = index === picked && event.timeStamp - released < TAP_TIME;
    const shared = index >= 0 && Boolean(missing()) && !doubleClick;
    pick(index);
    const tap = Boolean(detail) && event.pointerType === "touch";
    press = { start: event, grip: picked >= 0 ? placeOf(event, cursor) : null, tap, shared };
    if (press.grip) send({ dragging: true });
    magnify(press.grip ? cursor : placeOf(event));
  };
  frame.onpointermove = (event) => {
    if (!event.isPrimary) return;
    if (stillTapping(event)) return;
    if (press?.grip) move(placeOf(event, press.grip));
    else magnify(placeOf(event));
  };
  frame.onpointerup = frame.onpointercancel = (event) => {
    if (!press || !event.isPrimary) return;
    if ((stillTapping(event) || !press.grip) && event.type === "pointerup") {
      const count = points().length;
      add(placeOf(event));
      if (points().length > count) pick(count);
    }
    [press, released] = [null, event.timeStamp];
    send({ dragging: false });
    frame.focus({ preventScroll: true });
  };
  frame.onpointerleave = frame.onblur = () => (lens.hidden = true);
  frame.oncontextmenu = (event) => {
    if (!press) return; // a held finger picks a point, and must not open a menu
    event.preventDefault();
    event.stopPropagation();
  };
  image.onload = () => frame.style.setProperty("--aspect", image.naturalWidth / image.naturalHeight);
  el.querySelector("[name=zoom]").onclick = () => enlarge(ZOOMS[(ZOOMS.indexOf(zoom) + 1) % ZOOMS.length]);
  el.querySelector("[name=delete]").onclick = remove;
  el.querySelector("[name=undo]").onclick = undo;

  // By keys

  frame.onkeydown = (event) => {
    const { key, shiftKey } = event;
    const count = points().length;
    if (key in ARROWS) {
      const { width, height } = frame.getBoundingClientRect();
      const [dx, dy] = ARROWS[key].map((step) => step * (shiftKey ? 10 : 1));
      const [x, y] = points()[picked] ?? cursor;
      move([x + dx / width, y + dy / height]);
      if (zoom > 1) enlarge(zoom); // keeps the place in view
    } else if (key === "Enter" && !shiftKey && !event.ctrlKey && picked < 0) add(bounded(cursor));
    else if (key === "Escape" || (key === "Enter" && !shiftKey && !event.ctrlKey)) pick(-1);
    else if (key === " " && count) pick(shiftKey ? (picked > 0 ? picked : count) - 1 : (picked + 1) % count);
    else if (key === "Delete" || key === "Backspace") remove();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  // Ctrl+Z also works from the explorer's buttons. In a box it undoes the typing, as ever.
  function undoByKey(event) {
    const { key, target } = event;
    if (key !== "z" || !(event.ctrlKey || event.metaKey)) return;
    if (!(el.closest(".ionoteach-live") ?? el).contains(target) || target.matches("[type=text], textarea")) return;
    undo();
    event.preventDefault();
    event.stopPropagation();
  }

  const words = model.get("words");
  for (const button of el.querySelectorAll("button")) button.textContent = words[button.name];
  for (const [kind, name] of Object.entries(model.get("choices"))) {
    const button = Object.assign(document.createElement("button"), { value: kind, textContent: name });
    button.onclick = () => send({ kind });
    part("choices").append(button);
  }
  frame.ariaDescription = part("keys").textContent = words.keys;
  part("touch").textContent = words.touch;
  cursor = bounded(cursor);
  model.on("change:points", remember);
  model.on("change:dragging", remember);
  model.on("msg:custom", () => (history = [points()]));
  for (const name in views) {
    model.on(`change:${name}`, views[name]);
    views[name]();
  }
  const shown = new AbortController();
  for (const type of ["click", "keydown"]) addEventListener(type, sendAhead, { capture: true, signal: shown.signal });
  addEventListener("keydown", undoByKey, { capture: true, signal: shown.signal });
  return () => {
    shown.abort();
    [image.src, detail].forEach((address) => URL.revokeObjectURL(address));
  };
}

export default { render };

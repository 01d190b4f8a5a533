// The browser's half of `Upload` in transfer.py.

const PIECE = 1e6; // bytes

function render({ model, el }) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const input = make("input", { type: "file", hidden: true, accept: model.get("accept"), multiple: model.get("multiple") });
  const button = make("button", { className: "jupyter-widgets jupyter-button", textContent: model.get("description") });
  el.append(input, button);
  button.onclick = () => input.click();

  input.onchange = async () => {
    const files = [...input.files];
    input.value = ""; // so that a mended file can be chosen again
    if (!files.length) return;
    const size = files.reduce((sum, file) => sum + file.size, 0);
    if (size > model.get("limit")) return model.send({ event: "too large" });
    model.send({ event: "start", names: files.map((file) => file.name) });
    for (const [index, file] of files.entries())
      for (let at = 0; at < file.size; at += PIECE)
        model.send({ event: "piece", index }, undefined, [await file.slice(at, at + PIECE).arrayBuffer()]);
    model.send({ event: "end" });
  };
}

export default { render };

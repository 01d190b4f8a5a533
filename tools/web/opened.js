// The file that a page of JupyterLite shows, once it is open and at the cell that the address names.

const cell = location.hash; // JupyterLite takes no notice of it

// A page holds one file at most, and tells nobody when it has opened it.
export const opened = new Promise((resolve) => {
  const waiting = setInterval(() => {
    const widget = window.jupyterapp?.shell.currentWidget;
    if (!widget?.context) return;
    clearInterval(waiting);
    widget.context.ready.then(() => resolve(widget));
  }, 50);
});

opened.then(async (widget) => {
  const notebook = widget.content;
  const index = notebook.widgets?.findIndex(({ model }) => cell === `#cell-id=${model.id}`);
  if (!(index >= 0)) return;
  await widget.revealed;
  notebook.activeCellIndex = index;
  // The cells above grow as their formulas and pictures arrive, so follow until the reader acts.
  const follow = new ResizeObserver(() => notebook.activeCell.node.scrollIntoView({ block: "center" }));
  follow.observe(notebook.viewportNode);
  for (const event of ["pointerdown", "keydown", "wheel"])
    addEventListener(event, () => follow.disconnect(), { capture: true, once: true });
});

// When a save ends, JupyterLab calls the file saved, even if it was edited while the save was under
// way. Autosave then skips it, and a reload loses the edit. This marks such a file as unsaved again.

function keepLateEdits(context) {
  let edited = false;
  context.model.contentChanged.connect(() => (edited = true));
  context.saveState.connect((_context, state) => {
    if (state === "started") edited = false;
    if (state === "completed" && edited) context.model.dirty = true;
  });
}

// A page holds one file at most, and tells nobody when it has opened it.
const waiting = setInterval(() => {
  const context = window.jupyterapp?.shell.currentWidget?.context;
  if (!context) return;
  clearInterval(waiting);
  keepLateEdits(context);
}, 100);

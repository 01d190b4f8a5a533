// Saves the open file every few seconds, and never over what another tab has saved. JupyterLite by
// itself would ask whether to overwrite, in a dialog that the next space bar answers.

import { opened } from "./opened.js";

const INTERVAL = 2000; // ms

const text = (cell) => cell && [cell.source].flat().join("");
// A notebook of an old format has no ids.
const byId = (notebook) => new Map(notebook.cells.map((cell, index) => [cell.id ?? index, cell]));

// A three-way merge, cell by cell. Where both tabs changed a cell, both versions stay.
function mergeCells(model, base, stored) {
  const [old, theirs, mine] = [base, stored, model.toJSON()].map(byId);
  const notebook = model.sharedModel;
  const cells = new Map([...mine.keys()].map((id, index) => [id, notebook.getCell(index)]));
  let next = 0; // where a cell of theirs goes, to follow the one before it
  for (const [id, cell] of theirs) {
    const here = cells.get(id);
    if (here) next = notebook.cells.indexOf(here) + 1;
    if (text(cell) === text(old.get(id)) || text(cell) === text(mine.get(id))) continue;
    if (!here) {
      notebook.insertCell(next++, cell);
    } else if (text(mine.get(id)) === text(old.get(id)) && here.cell_type === cell.cell_type) {
      here.setSource(text(cell));
      here.setOutputs?.(cell.outputs); // or a verdict would stand under another answer
    } else {
      notebook.insertCell(next++, { ...cell, id: undefined });
    }
  }
  for (const [id, here] of cells) {
    const source = text(mine.get(id));
    // An empty one may be the cell that a new notebook is given as it opens.
    if (!theirs.has(id) && source && source === text(old.get(id)))
      notebook.deleteCell(notebook.cells.indexOf(here));
  }
}

// Any other file is one text. Where both tabs changed it, the other's version becomes a copy.
async function mergeText({ model, path }, base, stored) {
  if (stored === base || stored === model.toString()) return;
  if (model.toString() === base) return model.fromString(stored);
  await contents.copy(path, path.split("/").slice(0, -1).join("/"));
}

const { context } = await opened;
const { model } = context;
const { type, format } = context.contentsModel;
const { contents } = jupyterapp.serviceManager;
const isNotebook = type === "notebook";
const tabs = new BroadcastChannel("saved");
let base = isNotebook ? model.toJSON() : model.toString(); // the file, as this tab last knew it
let edited = false;

// A page without HTTPS has no locks.
const alone = (task) => navigator.locks?.request(context.path, task) ?? task();
const read = () => contents.get(context.path, { type, format, content: true });

async function catchUp() {
  // The file is gone if another tab has renamed or deleted it.
  const stored = await read().catch(() => null);
  if (!stored) return;
  if (isNotebook) mergeCells(model, base, stored.content);
  else await mergeText(context, base, stored.content);
  base = stored.content;
}

// The menu, Ctrl+S and JupyterLite's own timer all come here too.
const save = context.save.bind(context);
context.lastModifiedCheckMargin = Infinity; // after a merge there is nothing to ask
context.save = () =>
  alone(async () => {
    await catchUp();
    edited = false;
    await save();
    base = (await read()).content;
    // JupyterLab calls the file saved even if it was edited while the save was under way.
    if (edited) model.dirty = true;
    tabs.postMessage(context.path);
  });

model.contentChanged.connect(() => (edited = true));
tabs.onmessage = ({ data }) => data === context.path && alone(catchUp);

// JupyterLite's timer slows down after a slow save, and stops after one that was cancelled.
let saving = null;
function saveIfEdited() {
  if (model.dirty) saving ??= context.save().finally(() => (saving = null));
}
setInterval(saveIfEdited, INTERVAL);
document.addEventListener("visibilitychange", saveIfEdited);

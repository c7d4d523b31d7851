// What the tests ask of a page of JupyterLab or Notebook 7.

// A dialog that asks whether to leave the page would hold up the test.
addEventListener("beforeunload", (event) => event.stopImmediatePropagation(), true);

const panel = () => jupyterapp.shell.currentWidget;
const cells = () => panel().content.widgets;
const last = () => cells().at(-1);
let commandsUnderWay = 0;
const command = (id) => (commandsUnderWay++, jupyterapp.commands.execute(id).finally(() => commandsUnderWay--));
const outputs = (cell) => cell.model.outputs.toJSON();
const failed = (cell) => outputs(cell).some((output) => output.output_type == "error");
const settled = () => commandsUnderWay == 0 && cells().every((cell) => cell.model.executionState != "running");

// printed returns a cell's outputs as text. It reads the notebook, which is ahead of the page.
const printed = (cell) =>
  outputs(cell).map((out) => out.text ?? out.traceback?.join("\n") ?? out.data["text/plain"] ?? "").join("");

// ready says that a notebook is open, that its kernel answers, and that the widgets' manager is attached to it.
async function ready(path) {
  const kernel = panel().sessionContext.session.kernel;
  const widgets = panel().content.rendermime.getFactory("application/vnd.jupyter.widget-view+json");
  if (panel().context.path != path || kernel.connectionStatus != "connected" || !panel().isRevealed) return false;
  const soon = new Promise((resolve) => setTimeout(resolve, 200));
  const manager = await Promise.race([widgets.createRenderer({})._manager.promise, soon]);
  return manager.restoredStatus && kernel.status == "idle" && !document.querySelector("#jupyterlab-splash");
}

function add(source) {
  const notebook = panel().content;
  notebook.model.sharedModel.addCell({ cell_type: "code", source, metadata: { trusted: true } });
  notebook.deselectAll();
  notebook.activeCellIndex = cells().length - 1;
  last().node.scrollIntoView();
}

async function edit(source) {
  add(source);
  await last().ready;
  panel().content.mode = "edit";
  last().editor.focus();
  last().editor.setCursorPosition(last().editor.getPositionAt(source.length));
}

const seen = (selector) => [...document.querySelectorAll(selector)].filter((node) => node.checkVisibility());
const drawing = () => seen(".widget-vbox > :last-child")[0];
const pictures = () => [...drawing().querySelectorAll("img")].map((img) => img.src).join();

// redrawTime presses a key on the slider, and returns the milliseconds until a new picture is ready to paint.
async function redrawTime(key) {
  const watched = { childList: true, subtree: true };
  const changed = new Promise((resolve) => new MutationObserver(resolve).observe(drawing(), watched));
  const start = performance.now();
  document.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", { key }));
  await changed;
  await Promise.all([...drawing().querySelectorAll("img")].map((img) => img.decode()));
  return performance.now() - start;
}

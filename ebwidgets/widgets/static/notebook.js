// What the widgets need of the notebook around them.

const SAVE_PATIENCE_MS = 1000;

const isCommand = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;
const isSaveKey = (event) => isCommand(event) && !event.shiftKey && event.key.toLowerCase() === "s";
const isUndoKey = (event) => isCommand(event) && ["z", "y"].includes(event.key.toLowerCase());

// The study is saved first. The key then goes on to the host, which saves the notebook with the summary up to date.
function saveStudyAndNotebook(model, root, event) {
  const action = act(model, "save");
  if (document.body.dataset.vscodeThemeKind) return; // VS Code ignores a key that a script sends, so it gets the real one.
  event.stopPropagation();
  const { ctrlKey, metaKey } = event;
  const timer = setInterval(() => {
    if (pending(model).includes(action) && Date.now() - action.time < SAVE_PATIENCE_MS) return;
    clearInterval(timer);
    const key = { key: "s", code: "KeyS", keyCode: 83, ctrlKey, metaKey, bubbles: true, cancelable: true };
    root.parentElement?.dispatchEvent(new KeyboardEvent("keydown", key));
  }, 30);
}

// JupyterLab updates an output only in the page that ran its cell, so after a reload it is done here.
function updateSummary(model, { name, bundle }) {
  for (const { outputs } of model.widget_manager?.context?.model?.cells ?? []) {
    for (let index = 0; index < (outputs?.length ?? 0); index++) {
      const html = String(outputs.get(index).data["text/html"]);
      if (html === bundle["text/html"] || !html.includes(`data-summary="${name}"`)) continue;
      outputs.set(index, { output_type: "display_data", data: bundle, metadata: {} });
    }
  }
}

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

const notebookOf = (el) => el.closest(".jp-Notebook") ?? document.body;

function goToTop(el) {
  const notebook = notebookOf(el);
  (notebook.querySelector(".jp-WindowedPanel-outer") ?? document.scrollingElement).scrollTop = 0;
  // The first cell may be drawn only once it is in view. With the focus, the keys go on from there.
  setTimeout(() => notebook.querySelector('.jp-Cell[data-windowed-list-index="0"]')?.focus({ preventScroll: true }), 200);
}

// A lesson's tools act on the notebook, which they can find only once they are in it.
function followLessonTools(el, signal) {
  const follow = () => {
    const size = el.querySelector("[data-large-type]")?.dataset.largeType;
    if (size && el.isConnected) notebookOf(el).classList.toggle("eb-large-type", size === "on");
  };
  const button = el.querySelector("[data-to-top]");
  if (!button && !el.querySelector("[data-large-type]")) return;
  const changes = new MutationObserver(follow);
  changes.observe(el, { subtree: true, attributeFilter: ["data-large-type"] });
  button?.addEventListener("click", () => goToTop(el));
  const timer = setInterval(() => {
    if (!el.isConnected && !signal.aborted) return;
    clearInterval(timer);
    follow();
    // Run All leaves the last cell active. A reader who has moved on is left alone.
    if (button && el.closest(".jp-Cell.jp-mod-active")) goToTop(el);
  }, 100);
}

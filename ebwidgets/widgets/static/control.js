// Draws the tree of markup that Python sends, and sends back what the user does with it.
// Python puts the other scripts of this folder before this one, as one module.

const PAUSE_MS = 250; // After which the kernel is asked for what it put off.

function sliderValue(slider) {
  const position = Number(slider.value);
  const value = slider.dataset.scale === "log" ? 10 ** position : position;
  return String(Number(value.toPrecision(slider.dataset.scale === "log" ? 2 : 8)));
}

// "1,000" and "1.000" can be a thousand or one. The browser's locale decides, and the box then shows which.
function spelledOut(text, before) {
  const [, whole, mark, rest, unit] = text.trim().match(/^([-+]?[1-9]\d{0,2})([.,])(\d{3})(\s*[a-z]*)$/i) ?? [];
  // Numbers are shown with a point in every locale, so one that is being edited keeps it.
  if (!mark || (mark === "." && before.includes("."))) return text;
  const isDecimal = (1.5).toLocaleString(navigator.language).includes(mark);
  return (isDecimal ? Number(`${whole}.${rest}`) : whole + rest) + unit;
}

function commit(model, input) {
  if (!input.ebTyped) return;
  input.ebTyped = false;
  if (input.type === "text" && !("text" in input.dataset)) input.value = spelledOut(input.value, input.getAttribute("value") ?? "");
  act(model, input.dataset.key, input.value);
}

// --- Reading a chart. Its plot area lets the pointer through to the figure, so the window is listened to.

function followPointer(model, el, signal) {
  let place = null; // Shares of the width and the height.
  const within = (share) => Math.min(Math.max(share, 0), 1);

  function moveTo(next) {
    if (!next && !place) return;
    place = next;
    act(model, "hover", place?.map((share) => share.toFixed(4)).join() ?? "", { isDrag: true, isQuiet: true });
  }

  function onPointer({ target, clientX, clientY, buttons }) {
    const box = !buttons && el.parentNode?.contains(target) && el.querySelector(".eb-plot-area")?.getBoundingClientRect();
    const shares = box && [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
    moveTo(shares && shares.every((share) => share === within(share)) ? shares : null);
  }

  function onKey(event) {
    const step = { ArrowLeft: [-0.02, 0], ArrowRight: [0.02, 0], ArrowUp: [0, 0.2], ArrowDown: [0, -0.2] }[event.key];
    if (!event.target.matches(".eb-plot-area") || !step) return;
    event.preventDefault();
    moveTo((place ?? [0.5, 0.5]).map((share, axis) => within(share + step[axis])));
  }

  addEventListener("pointermove", onPointer, { signal });
  el.addEventListener("keydown", onKey);
  el.addEventListener("focusout", () => moveTo(null));
}

// --- The answer's card stands above every control, and must not move one that the pointer is pressing.

function followPresses(el, signal) {
  const pointer = { isDown: false };

  function press({ target, button }) {
    if (button || target.tagName === "SELECT") return; // A menu swallows the release.
    pointer.isDown = true;
    if (el.querySelector(".eb-card")) Object.assign(el.style, { height: `${el.offsetHeight}px`, overflow: "clip" });
  }

  function release() {
    pointer.isDown = false;
    setTimeout(() => Object.assign(el.style, { height: "", overflow: "" }));
  }

  addEventListener("pointerdown", press, { signal, capture: true });
  for (const type of ["pointerup", "pointercancel", "dragend", "blur"]) addEventListener(type, release, { signal });
  return pointer;
}

// Once for each control, however many views it has.
function initialize({ model }) {
  const storage = { store: storeStudy, list: listStudies, fetch: fetchStudy, forget: forgetStudies };
  const tasks = { download, arrived: noteArrival, summary: updateSummary, ...storage };
  model.on("msg:custom", (message, buffers) => tasks[message.task](model, message, buffers));
  model.on("change:seen", () => sendWaiting(model));
}

function render({ model, el }) {
  const ended = new AbortController();
  const pointer = followPresses(el, ended.signal);
  let dragged = null;
  let lastFocusRequest;
  let pauseTimer;

  const isBusy = (field) =>
    field.ebTyped || field === dragged || pending(model).some((action) => action.key === field.dataset.key);

  function draw() {
    patchChildren(el, JSON.parse(model.get("view")), isBusy);
    const request = el.querySelector("[data-focus]");
    if (request && request.dataset.focus !== lastFocusRequest && lastFocusRequest !== undefined) request.focus();
    lastFocusRequest = request?.dataset.focus ?? lastFocusRequest ?? null;
    el.querySelectorAll("table:has(tfoot)").forEach((table) => replaceStandIns(model, table));
    if (el.querySelector("progress") && !pending(model).length) act(model, "continue", null, { isQuiet: true });
    awaitPause();
  }

  function awaitPause() {
    clearTimeout(pauseTimer);
    if (model.get("is_behind")) pauseTimer = setTimeout(onPause, PAUSE_MS);
  }

  function onPause() {
    if (ended.signal.aborted) return;
    const isInUse = pointer.isDown || pending(model).length || Date.now() - outboxOf(model).lastUsed < PAUSE_MS;
    if (isInUse) awaitPause();
    else act(model, "catch-up", null, { isQuiet: true });
  }

  const listeners = {
    input({ target }) {
      if (target.type === "range") {
        target.parentNode.querySelector("[type=text]").value = sliderValue(target);
        act(model, target.dataset.key, sliderValue(target), { isDrag: true });
      } else if (target.type === "text" || target.dataset.cell) target.ebTyped = true;
    },
    change({ target }) {
      if (target.type === "file" && target.files.length) {
        upload(model, target.dataset.key, target.files[0]);
        target.value = ""; // Or the same file could not be chosen twice.
      } else if (target.type === "checkbox") act(model, target.dataset.key, target.checked);
      else if (target.tagName === "SELECT") act(model, target.dataset.key, target.value);
    },
    click({ target }) {
      const button = target.closest("button");
      if (button?.nextSibling?.type === "file") button.nextSibling.click();
      else if (button?.dataset.key) act(model, button.dataset.key, button.value);
    },
    keydown(event) {
      const { target, key } = event;
      if (event.isComposing) return;
      if (isUndoKey(event)) event.stopPropagation(); // VS Code would undo in the notebook too.
      if (isSaveKey(event)) {
        event.preventDefault();
        commit(model, target);
        // A widget's first control speaks for the whole of it.
        outermostRoot(el).querySelector(".eb-control").dispatchEvent(new CustomEvent("eb-save", { detail: event }));
      } else if (target.role === "tab" && (key === "ArrowLeft" || key === "ArrowRight")) {
        const tab = key === "ArrowLeft" ? target.previousSibling : target.nextSibling;
        tab?.focus();
        tab?.click();
      } else if (key === "Escape" && target.ebTyped) {
        target.ebTyped = false;
        draw();
      } else if (target.dataset.cell) onTableKey(model, event, target);
      else if (key === "Enter") commit(model, target);
    },
    "eb-save": ({ detail }) => saveStudyAndNotebook(model, outermostRoot(el), detail),
    paste(event) {
      const text = event.clipboardData.getData("text/plain");
      const { target } = event;
      if (!(target.dataset.cell ? /[\t\n]/.test(text) : target.tagName === "TEXTAREA")) return;
      event.preventDefault();
      target.ebTyped = false;
      upload(model, `paste:${target.dataset.cell ?? ""}`, new Blob([text]));
    },
    focusin: ({ target }) => target.dataset.cell && target.select(),
    focusout: ({ target }) => commit(model, target),
    pointerdown: ({ target }) => (dragged = target.type === "range" ? target : null),
    pointerup() {
      if (!dragged) return;
      sendWaiting(model, { holdsDrags: false });
      setTimeout(draw);
      dragged = null;
    },
  };

  el.classList.add("eb-control");
  for (const [type, listener] of Object.entries(listeners)) el.addEventListener(type, listener);
  model.on("change:view", draw);
  model.on("change:seen", draw);
  model.on("change:is_behind", awaitPause);
  addEventListener("beforeunload", () => el.contains(document.activeElement) && commit(model, document.activeElement), { signal: ended.signal });
  watchForWaits(model, el, ended.signal);
  followPointer(model, el, ended.signal);
  post(model, { shown: true });
  draw();
  followLessonTools(el, ended.signal);
  return () => ended.abort();
}

export default { initialize, render };

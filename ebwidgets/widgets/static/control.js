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

// --- The table's keys.

function cellAfter(event, input, width) {
  const [row, column] = input.dataset.cell.split(",").map(Number);
  const whole = input.selectionStart === 0 && input.selectionEnd === input.value.length;
  switch (event.key) {
    case "Enter":
      return [row + (event.shiftKey ? -1 : 1), column];
    case "ArrowDown":
      return [row + 1, column];
    case "ArrowUp":
      return [row - 1, column];
    case "ArrowLeft":
      return whole || input.selectionEnd === 0 ? [row, column - 1] : null;
    case "ArrowRight":
      return whole || input.selectionStart === input.value.length ? [row, column + 1] : null;
    case "Tab": {
      const begun = [...input.closest("tr").querySelectorAll("[data-cell]")].some((cell) => cell.value);
      if (event.shiftKey) return column > 0 ? [row, column - 1] : null;
      if (column < width - 1) return [row, column + 1];
      return begun ? [row + 1, 0] : null;
    }
  }
  return null;
}

const isCharacter = (event) => [...event.key].length === 1;

function tableCommand(event, input) {
  if (!(event.ctrlKey || event.metaKey)) return null;
  const row = input.dataset.cell.split(",")[0];
  const key = event.key.toLowerCase();
  if (key === "z" && !input.ebTyped) return event.shiftKey ? "redo" : "undo";
  return { y: "redo", delete: `delete:${row}`, enter: `insert:${Number(row) + 1}` }[key] ?? null;
}

// --- Reading a chart. Its plot area lets the pointer through to the figure, so the window is listened to.

function followPointer(model, el, signal) {
  let place = null; // Shares of the width and the height.
  const within = (share) => Math.min(Math.max(share, 0), 1);

  function moveTo(next) {
    if (!next && !place) return;
    place = next;
    act(model, "hover", place?.map((share) => share.toFixed(4)).join() ?? "", { replaces: true });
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

// --- The answer's card. It stands above every control, and must not move one that the pointer is pressing.

function holdStillWhilePressed(el, signal) {
  const press = () => el.querySelector(".eb-card") && Object.assign(el.style, { height: `${el.offsetHeight}px`, overflow: "clip" });
  const release = () => setTimeout(() => Object.assign(el.style, { height: "", overflow: "" }));
  addEventListener("pointerdown", ({ target }) => target.tagName === "SELECT" || press(), { signal, capture: true });
  for (const type of ["pointerup", "pointercancel", "blur"]) addEventListener(type, release, { signal });
}

function render({ model, el }) {
  const ended = new AbortController();
  let dragged = null;
  let wantedCell = null;
  let heldKeys = []; // Typed ahead, for a cell that the kernel has yet to send.
  let awaitsDownload = false;
  let lastFocusRequest;
  let idleTimer;

  const isBusy = (field) =>
    field.ebTyped || field === dragged || pending(model).some((action) => action.key === field.dataset.key);

  function focusWanted() {
    const cell = wantedCell && el.querySelector(`[data-cell="${wantedCell}"]`);
    if (cell || !pending(model).length) wantedCell = null;
    cell?.focus();
  }

  function typeHeldKeys() {
    while (heldKeys.length && !wantedCell && el.contains(document.activeElement) && document.activeElement.dataset.cell) {
      const event = heldKeys.shift();
      const input = document.activeElement;
      const { selectionStart: start, selectionEnd: end } = input;
      if (event.key === "Backspace") input.setRangeText("", start < end ? start : Math.max(end - 1, 0), end, "end");
      else if (isCharacter(event)) input.setRangeText(event.key, start, end, "end");
      else {
        onTableKey(event, input);
        continue;
      }
      input.ebTyped = true;
    }
    if (!wantedCell) heldKeys = [];
  }

  function draw() {
    patchChildren(el, JSON.parse(model.get("view")), isBusy);
    const request = el.querySelector("[data-focus]");
    if (request && request.dataset.focus !== lastFocusRequest && lastFocusRequest !== undefined) request.focus();
    lastFocusRequest = request?.dataset.focus ?? lastFocusRequest ?? null;
    focusWanted();
    typeHeldKeys();
    if (el.querySelector("progress") && !pending(model).length) act(model, "continue");
    clearTimeout(idleTimer);
    idleTimer = setTimeout(onIdle, PAUSE_MS);
  }

  function onIdle() {
    const key = el.querySelector("[data-when-idle]")?.dataset.whenIdle;
    if (!key || ended.signal.aborted) return;
    if (el.style.height) idleTimer = setTimeout(onIdle, PAUSE_MS);
    else act(model, key, null, { replaces: true });
  }

  function commit(input) {
    if (!input.ebTyped) return;
    input.ebTyped = false;
    if (input.type === "text" && !("text" in input.dataset)) input.value = spelledOut(input.value, input.getAttribute("value") ?? "");
    act(model, input.dataset.key, input.value);
  }

  function onTableKey(event, input) {
    const width = input.closest("tr").querySelectorAll("[data-cell]").length;
    const command = tableCommand(event, input);
    const next = command ? null : cellAfter(event, input, width);
    if (!command && !next) return;
    event.preventDefault();
    commit(input);
    if (command) return act(model, command);
    if (next[0] < 0 || next[1] < 0 || next[1] >= width) return;
    if (!el.querySelector(`[data-cell="${next}"]`)) act(model, "row", String(next[0] + 1));
    wantedCell = next.join();
    focusWanted();
  }

  const listeners = {
    input({ target }) {
      if (target.type === "range") {
        target.parentNode.querySelector("[type=text]").value = sliderValue(target);
        act(model, target.dataset.key, sliderValue(target), { replaces: true });
      } else if (target.type === "text" || target.dataset.cell) target.ebTyped = true;
    },
    change({ target }) {
      if (target.type === "file" && target.files.length) {
        upload(model, target.dataset.key, target.files[0]);
        target.value = ""; // Or the same file could not be chosen twice.
      } else if (target.type === "checkbox") act(model, target.dataset.key, target.checked);
      else if (target.tagName === "SELECT") {
        awaitsDownload = true;
        act(model, target.dataset.key, target.value);
      }
    },
    click({ target }) {
      const button = target.closest("button");
      if (button?.nextSibling?.type === "file") button.nextSibling.click();
      else if (button) {
        awaitsDownload = true;
        act(model, button.dataset.key, button.value);
      }
    },
    keydown(event) {
      const { target, key } = event;
      if (event.isComposing) return;
      if (wantedCell && target.dataset.cell && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        heldKeys.push(event);
      } else if (target.role === "tab" && (key === "ArrowLeft" || key === "ArrowRight")) {
        const tab = key === "ArrowLeft" ? target.previousSibling : target.nextSibling;
        tab?.focus();
        tab?.click();
      } else if (key === "Escape" && target.ebTyped) {
        target.ebTyped = false;
        draw();
      } else if (target.dataset.cell) onTableKey(event, target);
      else if (key === "Enter") commit(target);
    },
    paste(event) {
      const text = event.clipboardData.getData("text/plain");
      const { target } = event;
      if (!(target.dataset.cell ? /[\t\n]/.test(text) : target.tagName === "TEXTAREA")) return;
      event.preventDefault();
      target.ebTyped = false;
      upload(model, `paste:${wantedCell ?? target.dataset.cell ?? ""}`, new Blob([text]));
    },
    focusin: ({ target }) => target.dataset.cell && target.select(),
    focusout: ({ target }) => commit(target),
    pointerdown: ({ target }) => (dragged = target.type === "range" ? target : null),
    pointerup() {
      if (!dragged) return;
      setTimeout(draw);
      dragged = null;
    },
  };

  function onMessage(message, buffers) {
    if (message.download && awaitsDownload) download(message.download, buffers);
    awaitsDownload = false;
  }

  el.classList.add("eb-control");
  for (const [type, listener] of Object.entries(listeners)) el.addEventListener(type, listener);
  model.on("change:view", draw);
  model.on("change:seen", draw);
  model.on("msg:custom", onMessage);
  holdStillWhilePressed(el, ended.signal);
  followPointer(model, el, ended.signal);
  model.send({ shown: true });
  draw();
  return () => ended.abort();
}

export default { render };

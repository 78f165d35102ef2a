// Draws the tree of markup that Python sends, and sends back what the user does with it.

const SVG = "http://www.w3.org/2000/svg";
const LARGEST_FILE = 50e6;
const PAUSE_MS = 250; // After which the kernel is asked for what it put off.
const CHUNK = 2e6; // Jupyter's socket drops a message of over 10 MB.

// --- Drawing. Elements are patched in place, so that focus, carets and drags survive.

const signature = (node) =>
  typeof node === "string" ? "#text" : [node.tag, node.attributes["data-id"], node.attributes.type].join();

function create(node, parent) {
  if (typeof node === "string") return document.createTextNode("");
  const inSvg = node.tag === "svg" || parent.namespaceURI === SVG;
  return inSvg ? document.createElementNS(SVG, node.tag) : document.createElement(node.tag);
}

function patchChildren(parent, nodes, isBusy) {
  const spare = [...parent.childNodes];
  const elements = nodes.map((node) => {
    const index = spare.findIndex((element) => element.ebSignature === signature(node));
    return index < 0 ? create(node, parent) : spare.splice(index, 1)[0];
  });
  spare.forEach((element) => element.remove());
  elements.forEach((element, index) => {
    element.ebSignature = signature(nodes[index]);
    patch(element, nodes[index], isBusy);
    if (parent.childNodes[index] !== element) parent.insertBefore(element, parent.childNodes[index] ?? null);
  });
}

function patch(element, node, isBusy) {
  if (typeof node === "string") {
    if (element.data !== node) element.data = node;
    return;
  }
  const isField = ["input", "select", "textarea"].includes(node.tag);
  if (isField && element.dataset.key && isBusy(element)) return;
  // JupyterLab takes the keys of any control that does not itself say otherwise.
  if (isField || node.tag === "button" || "tabindex" in node.attributes) node.attributes["data-lm-suppress-shortcuts"] = "true";
  const valueBefore = element.value; // Until a field has been typed in, setting its attribute changes its value too.
  for (const name of element.getAttributeNames()) {
    if (!(name in node.attributes)) element.removeAttribute(name);
  }
  for (const [name, value] of Object.entries(node.attributes)) {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
  patchChildren(element, node.children, isBusy);
  if (element.type === "checkbox") element.checked = "checked" in node.attributes;
  else if (isField && element.value !== (node.attributes.value ?? "")) element.value = node.attributes.value ?? "";
  if (element === document.activeElement && element.dataset.cell && element.value !== valueBefore) element.select();
}

// --- Sending. Jupyter keeps one update in flight and merges the rest, so a drag cannot queue.

const pending = (model) => model.get("actions").filter((action) => action.number > model.get("seen"));

function act(model, key, value = null, { replaces = false } = {}) {
  const actions = pending(model);
  const number = (actions.at(-1)?.number ?? model.get("seen")) + 1;
  if (replaces && actions.at(-1)?.key === key) actions.pop();
  model.set("actions", [...actions, { number, key, value }]);
  model.save_changes();
}

async function upload(model, key, blob) {
  const token = Math.random().toString(36).slice(2);
  const size = blob.size;
  for (let start = 0; start < size && size <= LARGEST_FILE; start += CHUNK) {
    model.send({ upload: token }, undefined, [await blob.slice(start, start + CHUNK).arrayBuffer()]);
  }
  act(model, key, { upload: token, name: blob.name ?? "", size });
}

function download(name, content) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob(content)) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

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

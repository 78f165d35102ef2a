// The table's keys. A row that the kernel has yet to send gets a stand-in, so that typing never waits.

const cellsOf = (row) => [...row.querySelectorAll("[data-cell]")];
const placeOf = (cell) => cell.dataset.cell.split(",").map(Number);

function cellAfter(event, input, width) {
  const [row, column] = placeOf(input);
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
      const begun = cellsOf(input.closest("tr")).some((cell) => cell.value);
      if (event.shiftKey) return column > 0 ? [row, column - 1] : null;
      if (column < width - 1) return [row, column + 1];
      return begun ? [row + 1, 0] : null;
    }
  }
  return null;
}

function tableCommand(event, input) {
  if (!(event.ctrlKey || event.metaKey)) return null;
  const [row] = placeOf(input);
  const key = event.key.toLowerCase();
  if (key === "z" && !input.ebTyped) return event.shiftKey ? "redo" : "undo";
  return { y: "redo", delete: `delete:${row}`, enter: `insert:${row + 1}` }[key] ?? null;
}

function addStandIn(table, row) {
  const copy = table.tBodies[0].lastChild.cloneNode(true);
  copy.firstChild.textContent = row + 1;
  copy.lastChild.replaceChildren();
  cellsOf(copy).forEach((cell, column) => {
    ["value", "placeholder", "title", "aria-invalid", "data-focus"].forEach((name) => cell.removeAttribute(name));
    Object.assign(cell.dataset, { cell: `${row},${column}`, key: `cell:${row},${column}` });
    Object.assign(cell, { value: "", ariaLabel: cell.ariaLabel.replace(/\d+$/, row + 1) });
  });
  const foot = Object.assign(table.createTFoot(), { ebIsOwn: true });
  foot.append(copy);
  return copy;
}

function onTableKey(model, event, input) {
  const table = input.closest("table");
  const width = cellsOf(input.closest("tr")).length;
  const command = tableCommand(event, input);
  const next = command ? null : cellAfter(event, input, width);
  if (!command && !next) return;
  event.preventDefault();
  event.stopPropagation(); // Or the host may act on it too.
  commit(model, input);
  if (command) return act(model, command);
  const [row, column] = next;
  if (row < 0 || column < 0 || column >= width) return;
  const cell = table.querySelector(`[data-cell="${next}"]`);
  // The page is turned to a row that is not on it, and back to one that is about to leave it.
  if (!cell || (table.tFoot && row !== placeOf(input)[0])) act(model, "row", String(row + 1));
  (cell ?? cellsOf(addStandIn(table, row))[column]).focus();
}

// After each drawing, a stand-in hands the focus and what was typed to its row, if that has come.
function replaceStandIns(model, table) {
  const waiting = pending(model);
  for (const standIn of [...table.tFoot.rows]) {
    const cells = cellsOf(standIn);
    const lastRow = table.tBodies[0].lastChild;
    const own = table.tBodies[0].querySelector(`[data-cell="${cells[0].dataset.cell}"]`)?.closest("tr");
    const staysOnPage = !waiting.some((action) => action.key === "row");
    if (own ? !staysOnPage : waiting.length || cells.some((cell) => cell.ebTyped)) continue;
    cells.forEach((cell, column) => {
      const heir = cellsOf(own ?? lastRow)[column];
      const { ebTyped, value, selectionStart, selectionEnd } = cell;
      cell.ebTyped = false;
      if (cell === document.activeElement) heir.focus();
      if (ebTyped || waiting.some((action) => action.key === cell.dataset.key)) Object.assign(heir, { ebTyped, value });
      if (ebTyped) heir.setSelectionRange(selectionStart, selectionEnd);
    });
    standIn.remove();
  }
  if (!table.tFoot.rows.length) table.deleteTFoot();
}

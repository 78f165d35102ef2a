// While the kernel has not answered, the widget says so, and its results are dimmed as out of date.

const PATIENCE_MS = 600;
const LONG_WAIT_MS = 20000;

function outermostRoot(el) {
  const root = el.parentElement?.closest(".eb-root");
  return root ? (outermostRoot(root) ?? root) : null;
}

function wordsForWait(action, isCutOff) {
  if (isCutOff) return "The kernel has stopped, so your last change was not made. Run the cell again, or reload the app.";
  if (action.value?.name) return `${action.arrived < action.value.size ? "Sending" : "Reading"} ${action.value.name}…`;
  if (Date.now() - action.time < LONG_WAIT_MS) return "Working…";
  return "Still waiting for the kernel. If it has stopped, run the cell again, or reload the app.";
}

// The top of a widget may be scrolled away, by whichever of its ancestors the host scrolls.
function keepInView(notice) {
  const observer = new IntersectionObserver(([{ intersectionRect, boundingClientRect, isIntersecting }]) => {
    if (isIntersecting) notice.style.top = `${intersectionRect.top - boundingClientRect.top}px`;
    observer.disconnect();
  });
  observer.observe(notice.parentNode);
}

function watchForWaits(model, el, signal) {
  const [bar, words] = ["progress", "span"].map((tag) => document.createElement(tag));
  const notice = Object.assign(document.createElement("div"), { className: "eb-working", role: "status" });
  notice.append(Object.assign(bar, { ariaLabel: "Working" }), words);

  function update() {
    const action = pending(model).find((each) => !each.isQuiet);
    if (!action || Date.now() - action.time < PATIENCE_MS) return notice.remove();
    const { isCutOff = false } = outboxOf(model);
    const text = wordsForWait(action, isCutOff);
    if (words.textContent !== text) words.textContent = text;
    if (action.arrived < action.value?.size) bar.value = action.arrived / action.value.size;
    else bar.removeAttribute("value");
    bar.hidden = isCutOff;
    const root = outermostRoot(el);
    if (root && !root.querySelector(":scope > .eb-working")) root.append(notice);
    if (notice.isConnected) keepInView(notice);
  }

  const timer = setInterval(update, PATIENCE_MS / 3);
  model.on("change:seen", update);
  signal.addEventListener("abort", () => {
    clearInterval(timer);
    notice.remove();
  });
}

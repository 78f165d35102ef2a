// Sending. The actions of all the controls that share a kernel wait in one outbox, so that they keep their order.
// Each message carries every action that the kernel has yet to see. It takes each once, whichever message brings it.

const LARGEST_TABLE = 50e6;
const CHUNK = 2e6; // Jupyter's socket drops a message of over 10 MB.

const randomName = () => Math.random().toString(36).slice(2);

// Each control loads this module for itself, so what they share hangs on the window.
function outboxOf(model) {
  const kernel = model.get("address").split("/")[0];
  return (globalThis[Symbol.for(`ebwidgets ${kernel}`)] ??= { page: randomName(), count: 0, actions: [], lastUsed: 0 });
}

function pendingOnPage(model) {
  const outbox = outboxOf(model);
  const lastSeen = outbox.actions.findLastIndex((action) => action.number <= action.model.get("seen")[outbox.page]);
  return (outbox.actions = outbox.actions.slice(lastSeen + 1));
}

const pending = (model) => pendingOnPage(model).filter((action) => action.to === model.get("address"));

// While the kernel works on one position of a drag, the next is held back, and a later one takes its place.
function sendWaiting(model, { holdsDrags = true } = {}) {
  const actions = pendingOnPage(model);
  const unready = actions.findIndex((action) => action.isBeingRead);
  const ready = actions.slice(0, unready < 0 ? undefined : unready);
  const newest = ready.at(-1);
  if (holdsDrags && newest?.isDrag && ready.some((action) => action.isSent && action.to === newest.to)) ready.pop();
  if (ready.every((action) => action.isSent)) return;
  ready.forEach((action) => (action.isSent = true));
  const sent = ready.map(({ number, to, key, value, isDrag, isAhead }) => ({ number, to, key, value, is_drag: isDrag, is_ahead: isAhead }));
  post(ready.at(-1).model, { page: outboxOf(model).page, actions: sent });
}

function post(model, message, buffers) {
  try {
    model.send(message, undefined, buffers);
  } catch {
    outboxOf(model).isCutOff = true;
  }
}

// A quiet action is one that the user does not wait for.
function act(model, key, value = null, { isDrag = false, isQuiet = false, ...ofUpload } = {}) {
  const outbox = outboxOf(model);
  const actions = pendingOnPage(model);
  const [last, to] = [actions.at(-1), model.get("address")];
  if (isDrag && last?.to === to && last.key === key && !last.isSent) actions.pop();
  const isAhead = actions.some((action) => action.value?.name);
  const action = { number: ++outbox.count, to, key, value, isDrag, isAhead, isQuiet, model, time: Date.now(), ...ofUpload };
  actions.push(action);
  if (!isQuiet) outbox.lastUsed = action.time;
  sendWaiting(model);
  return action;
}

// It takes its place in the outbox at once, and holds up what follows until its content has gone.
async function upload(model, key, blob) {
  const value = { upload: randomName(), name: blob.name ?? "", size: blob.size };
  const action = act(model, key, value, { isBeingRead: true, arrived: 0 });
  try {
    const isWanted = blob.size <= LARGEST_TABLE || (await blob.slice(0, 200).text()).includes("ebwidgets-study");
    for (let start = 0; isWanted && start < blob.size; start += CHUNK) {
      post(model, { upload: value.upload }, [await blob.slice(start, start + CHUNK).arrayBuffer()]);
    }
  } catch {
    // The kernel will say that the file did not arrive whole.
  }
  action.isBeingRead = false;
  sendWaiting(model);
}

function noteArrival(model, { upload, size }) {
  const action = pending(model).find((each) => each.value?.upload === upload);
  if (action) action.arrived = size;
}

// VS Code saves a file only when the click reaches the page's body.
function download(model, { name, page }, buffers) {
  if (page !== outboxOf(model).page) return;
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob(buffers)), hidden: true });
  document.body.append(link);
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

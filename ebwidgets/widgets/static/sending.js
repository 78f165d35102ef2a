// Sending. Jupyter keeps one update in flight and merges the rest, so a drag cannot queue.

const LARGEST_FILE = 50e6;
const CHUNK = 2e6; // Jupyter's socket drops a message of over 10 MB.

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

// Drawing. Elements are patched in place, so that focus, carets and drags survive.

const SVG = "http://www.w3.org/2000/svg";

const signature = (node) =>
  typeof node === "string" ? "#text" : [node.tag, node.attributes["data-id"], node.attributes.type].join();

function create(node, parent) {
  if (typeof node === "string") return document.createTextNode("");
  const inSvg = node.tag === "svg" || parent.namespaceURI === SVG;
  return inSvg ? document.createElementNS(SVG, node.tag) : document.createElement(node.tag);
}

function patchChildren(parent, nodes, isBusy) {
  const spare = [...parent.childNodes].filter((element) => !element.ebIsOwn); // Python knows nothing of those.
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

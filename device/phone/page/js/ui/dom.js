// Words from a device enter the page only as text nodes, never as markup.

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// For an element that needs more than a class.
export function make(tag, properties, ...children) {
  return Object.assign(element(tag, "", ...children), properties);
}

export function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const hint = (text) => element("p", "hint", text);

// These two leave what is unchanged alone, or a screen reader would say it again.
export function setText(node, text) {
  if (node.textContent !== String(text)) node.textContent = text;
}

export function setChildren(node, children) {
  const same = (child, i) => child.isEqualNode(node.children[i]);
  if (children.length !== node.children.length || !children.every(same)) {
    node.replaceChildren(...children);
  }
}

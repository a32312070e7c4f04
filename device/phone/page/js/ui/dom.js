// Words from a device enter the page only as text nodes, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [className]
 * @param {...Child} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// For an element that needs more than a class.
/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  return Object.assign(element(tag, "", ...children), properties);
}

/** @param {string} tag @param {Record<string, string | number | boolean>} attributes @param {...Child} children */
export function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {string} text */
export const hint = (text) => element("p", "hint", text);

/** @param {Partial<Banner>} each */
export const banner = ({ title, text = "" }) => element("p", "banner", `⚠ ${title}`, element("span", "", text));

// These two leave what is unchanged alone, or a screen reader would say it again.
/** @param {Element} node @param {string | number} text */
export function setText(node, text) {
  if (node.textContent !== String(text)) node.textContent = String(text);
}

/** @param {Element} node @param {Element[]} children */
export function setChildren(node, children) {
  /** @param {Element} child @param {number} i */
  const same = (child, i) => child.isEqualNode(node.children[i]);
  if (children.length !== node.children.length || !children.every(same)) {
    node.replaceChildren(...children);
  }
}

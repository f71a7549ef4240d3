import DOMPurify from "dompurify";
import type { Resolver } from "./markdown";

let fragments = 0;

/**
 * Turns a notebook's HTML or SVG into nodes that are safe to show: no script, no style sheet, no form, no frame.
 * This is the only way by which a notebook's markup reaches the page.
 */
export function sanitise(markup: string, resolve?: Resolver): DocumentFragment {
  // An address is resolved before it is checked, so that what comes of it is checked too.
  DOMPurify.removeAllHooks();
  if (resolve) DOMPurify.addHook("beforeSanitizeAttributes", (element) => resolveIn(element, resolve));
  const fragment = DOMPurify.sanitize(markup, {
    RETURN_DOM_FRAGMENT: true,
    FORBID_TAGS: ["style", "form", "input", "button", "select", "textarea", "dialog", "audio", "video"],
    FORBID_ATTR: ["name", "popover", "popovertarget", "srcset", "background", "tabindex"],
    ALLOW_DATA_ATTR: false,
  });
  if (!fragment) return new DocumentFragment();
  prefixIds(fragment, `n${++fragments}-`);
  for (const image of fragment.querySelectorAll("img")) if (isRemote(image.getAttribute("src"))) linkTo(image);
  for (const link of fragment.querySelectorAll("a[href]")) {
    if (!isRemote(link.getAttribute("href"))) continue;
    link.setAttribute("target", "_blank");
    link.setAttribute("rel", "noopener noreferrer");
  }
  return fragment;
}

function resolveIn(element: Element, resolve: Resolver) {
  const [attribute, kind] = element.nodeName === "IMG" ? (["src", "image"] as const) : (["href", "link"] as const);
  const written = /^(IMG|A)$/.test(element.nodeName) && element.getAttribute(attribute)?.trim();
  if (!written) return;
  const address = resolve(written, kind);
  if (address) return element.setAttribute(attribute, address);
  element.removeAttribute(attribute);
  element.setAttribute("title", `${written} is not included`);
}

const isRemote = (address: string | null) => /^(https?:)?\/\//i.test(address ?? "");

/** No page loads anything from another host, so such an image gives way to its description, as a link. */
function linkTo(image: HTMLImageElement) {
  const href = image.getAttribute("src") ?? "";
  const textContent = image.alt || href;
  const link = Object.assign(image.ownerDocument.createElement("a"), { href, textContent, title: "An image on another site" });
  image.replaceWith(image.closest("a") ? textContent : link);
}

/** Keeps a drawing's ids from clashing with the page's, or with those of its own second copy. */
function prefixIds(fragment: DocumentFragment, prefix: string) {
  const ids = new Set([...fragment.querySelectorAll("[id]")].map((element) => element.id));
  if (ids.size === 0) return;
  const rename = (whole: string, lead: string, id: string) => (ids.has(id) ? lead + prefix + id : whole);
  for (const element of fragment.querySelectorAll("*")) {
    for (const attribute of element.attributes) {
      if (attribute.name === "id") attribute.value = prefix + attribute.value;
      else if (attribute.localName === "href") attribute.value = attribute.value.replace(/^(#)(.+)/, rename);
      else if (attribute.value.includes("url(")) attribute.value = attribute.value.replace(/(url\(["']?#)([^"')]+)/g, rename);
    }
  }
}

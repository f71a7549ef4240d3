import type { Entry } from "../protocol";
import { ownAddress } from "../shell/api";

export const nameOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);

export const folderOf = (path: string) => path.slice(0, Math.max(path.lastIndexOf("/"), 0));

/** The ".5" of "run 1.5" is none. */
export const extensionOf = (path: string) => /\.([a-z][a-z0-9]*|7z)$/i.exec(path)?.[0] ?? "";

/** A path within a folder, with `.` and `..` worked out. */
export function within(folder: string, relative: string) {
  const parts: string[] = [];
  for (const part of `${folder}/${relative}`.split("/")) {
    if (part === ".." && parts.length > 0) parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Undoes percent-encoding, where it is well formed. */
export function decode(text: string) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Where a file or folder opens. A file that the lab cannot edit downloads. */
export function addressOf({ kind, path }: Pick<Entry, "kind" | "path">) {
  if (kind === "file") return ownAddress(`/api/files/download?path=${encodeURIComponent(path)}`);
  const section = { folder: "files", notebook: "notebooks", text: "edit" }[kind];
  return path ? `/${section}/${path.split("/").map(encodeURIComponent).join("/")}` : "/";
}

/** Where a relative link or image in a notebook's Markdown leads. */
export function addressBeside(notebook: string, address: string, use: "link" | "image") {
  const path = within(folderOf(notebook), decode(address.replace(/[#?].*/, "")));
  const editable = use === "link" && /\.(ipynb|ya?ml|csv|tsv|txt|md|json|cs)$/i.test(path);
  return addressOf({ path, kind: !editable ? "file" : /\.ipynb$/i.test(path) ? "notebook" : "text" });
}

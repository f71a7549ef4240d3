import "./shell/base.css";
import "./shell/controls.css";
import "./shell/layout.css";
import { render } from "preact";
import type { Resolver } from "./outputs/markdown";
import { readCells } from "./reading/nbformat";
import { fileOf } from "./reading/Prose";
import { Reader } from "./reading/Reader";
import { Logo, ThemeButton } from "./shell/Brand";
import { Toasts } from "./shell/toasts";

const embedded = (id: string) => JSON.parse(document.getElementById(id)?.textContent ?? "{}");

const notebook = embedded("notebook");
const pictures = new Map<string, string>(Object.entries(embedded("pictures")));
const resolve: Resolver = (address, kind) => (kind === "image" ? (pictures.get(fileOf(address)) ?? "") : address);
const record = notebook.metadata?.trainnetlab;

render(
  <>
    <header class="bar">
      <span class="brand">
        <Logo />
      </span>
      <span class="crumbs grow">
        <span>{document.title}</span>
      </span>
      <ThemeButton />
    </header>
    <Reader cells={readCells(notebook)} labVersion={record?.lab} engineVersion={record?.engine} resolve={resolve} />
    <Toasts />
  </>,
  document.getElementById("app") ?? document.body,
);

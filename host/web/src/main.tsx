import "./shell/base.css";
import "./shell/controls.css";
import "./shell/layout.css";
import { render } from "preact";
import { App } from "./App";
import type { Session } from "./protocol";
import { call, checkSignIn, session } from "./shell/api";
import { followLinks } from "./shell/navigation";
import { DeadEnd } from "./shell/Page";
import { messageOf } from "./shell/toasts";

const root = document.getElementById("app") ?? document.body;

call<Session>("GET", "session").then(
  (current) => {
    session.value = current;
    followLinks();
    addEventListener("focus", checkSignIn);
    render(<App />, root);
  },
  (error) => render(<DeadEnd title="The lab is not answering" message={messageOf(error)} />, root),
);

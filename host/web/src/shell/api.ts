import { signal } from "@preact/signals";
import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import type { Failure, Session } from "../protocol";
import { messageOf } from "./toasts";

/** Whose page this is, and on what kind of lab. Null until the lab has said. Once it has a user, it never gets another. */
export const session = signal<Session | null>(null);

/** The page's user is no longer signed in to this browser, although someone else may be. */
export const signedOut = signal(false);

/** Every request names this user, and the lab refuses it under anyone else's sign-in. Empty on a stranger's page. */
export const pageOwner = () => encodeURIComponent(session.peek()?.user?.name ?? "");

/** An address of the lab that works for the page's user alone, for a link or a socket, which can carry no header. */
export const ownAddress = (address: string) => `${address}${address.includes("?") ? "&" : "?"}user=${pageOwner()}`;

/** Asks the lab whether the page's user is signed in. */
export async function checkSignIn() {
  const current = await call<Session>("GET", "session").catch(() => null);
  if (current && pageOwner()) signedOut.value = !current.user;
}

export const unreachable = "The lab cannot be reached. Check that it is still running.";

/** A call that the lab refused, with its reason. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

type Method = "GET" | "POST" | "PUT" | "DELETE";

/** Calls `/api/{route}`. A blob is sent as it is, and any other body as JSON. */
export async function call<T = void>(method: Method, route: string, body?: object, signal?: AbortSignal): Promise<T> {
  const text = await (await request(method, route, body, signal)).text();
  return (text ? JSON.parse(text) : null) as T;
}

export async function request(method: Method, route: string, body?: object, signal?: AbortSignal) {
  const headers = new Headers({ "X-Lab-User": pageOwner() });
  if (body) headers.set("Content-Type", body instanceof Blob ? "application/octet-stream" : "application/json");
  const content = body instanceof Blob ? body : JSON.stringify(body);
  const response = await fetch(`/api/${route}`, { method, signal, headers, body: content }).catch((error) => {
    throw signal?.aborted ? error : new Error(unreachable);
  });
  // Either answer may be news: the user has been signed out, or has signed in again from another tab.
  if (route !== "session" && (response.status === 401 || (response.ok && signedOut.peek()))) await checkSignIn();
  if (response.ok) return response;
  const failure: Failure | null = await response.json().catch(() => null);
  throw new Refusal(failure?.message ?? `The lab answered with status ${response.status}.`, response.status);
}

export const withPath = (route: string, path: string) => `${route}?path=${encodeURIComponent(path)}`;

/** Reads a route when it changes and when the window regains the focus, and at intervals if one is given. */
export function useResource<T>(route: string, everyMilliseconds?: number) {
  const [state, setState] = useState<{ route: string; value?: T; error?: string }>({ route });
  const latest = useRef(0);

  const reload = useCallback(async () => {
    const turn = ++latest.current;
    try {
      const value = await call<T>("GET", route);
      if (turn === latest.current) setState({ route, value });
    } catch (error) {
      if (turn === latest.current) setState({ route, error: messageOf(error) });
    }
  }, [route]);

  useEffect(() => {
    void reload();
    addEventListener("focus", reload);
    return () => removeEventListener("focus", reload);
  }, [reload]);

  // The next reading is timed from the last answer, so a slow lab is not asked faster than it replies.
  useEffect(() => {
    if (!everyMilliseconds || !state) return;
    const timer = setTimeout(reload, everyMilliseconds);
    return () => clearTimeout(timer);
  }, [reload, everyMilliseconds, state]);

  return { ...(state.route === route ? state : { value: undefined, error: undefined }), reload };
}

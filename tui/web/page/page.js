// Gives textual-serve's terminal what it lacks: a key, a reason when it closes, and a way back in.
"use strict";

const RETRY_MS = 2000;
const WANTED = { columns: 150, rows: 42 };
const terminal = document.getElementById("terminal");
const again = document.getElementById("again");

// The key leaves the address bar, which may be on a projector. The tab keeps it for a reload.
if (location.hash.length > 1) {
  sessionStorage.clear();
  sessionStorage.setItem("key", location.hash.slice(1));
}
history.replaceState(null, "", "/");
addEventListener("hashchange", () => location.reload());
again.onclick = () => location.reload();

const fitting = Math.min(innerWidth / WANTED.columns / 0.6, innerHeight / WANTED.rows / 1.2);
terminal.dataset.fontSize = Math.max(14, Math.min(18, Math.floor(fitting)));
terminal.dataset.sessionWebsocketUrl = `${location.origin.replace("http", "ws")}/ws`;

let ending = { words: "The connection was lost. This page will go on when it is back.", again: true };

function retry() {
  setTimeout(() => fetch("/page.css").then(() => location.reload(), retry), RETRY_MS);
}

function save({ name, base64 }) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

window.WebSocket = class extends WebSocket {
  constructor(address) {
    super(address);
    const tell = (...message) => this.send(JSON.stringify(message));
    const tellHidden = () => tell("hidden", document.hidden);
    this.addEventListener("open", () => {
      tell("key", sessionStorage.getItem("key") ?? "", sessionStorage.getItem("place") ?? "");
      tellHidden();
      document.addEventListener("visibilitychange", tellHidden);
      terminal.querySelector("textarea").focus();
    });
    this.addEventListener("message", ({ data }) => {
      const [kind, content] = typeof data === "string" ? JSON.parse(data) : [];
      if (kind === "ended") ending = content;
      if (kind === "place") sessionStorage.setItem("place", content);
      if (kind === "file") save(content);
    });
    this.addEventListener("close", () => {
      document.getElementById("words").textContent = ending.words;
      again.hidden = ending.again;
      if (ending.again) retry();
      else again.focus();
    });
  }

  // The terminal sends whenever it likes, and a socket that is still opening would throw.
  send(text) {
    if (this.readyState === WebSocket.OPEN) super.send(text);
  }
};

window.open = () => null;

// A page from another machine, without TLS, has only the old way to its visitor's clipboard.
navigator.clipboard ??= {
  async writeText(text) {
    const fill = (event) => event.clipboardData.setData("text/plain", text) ?? event.preventDefault();
    addEventListener("copy", fill, { once: true });
    document.execCommand("copy");
    removeEventListener("copy", fill);
  },
};

// The terminal would take these from the browser: reload, full screen, zoom, copy and paste.
addEventListener(
  "keydown",
  (event) => {
    const withControl = event.ctrlKey && ["-", "+", "=", "0", "c", "v"].includes(event.key);
    if (withControl || ["F5", "F11"].includes(event.key)) event.stopPropagation();
  },
  true,
);
terminal.addEventListener("contextmenu", (event) => event.preventDefault());

// The terminal measures its font once, so it starts only when that is ready.
const startTerminal = window.onload;
window.onload = () =>
  Promise.allSettled(["", "bold"].map((weight) => document.fonts.load(`${weight} 1em "Roboto Mono"`))).then(
    startTerminal,
  );

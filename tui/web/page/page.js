// Gives textual-serve's terminal what it lacks: a key, a reason when it closes, and a way back in.
"use strict";

const RETRY_MS = 2000;
const WANTED = { columns: 150, rows: 42 };
const terminal = document.getElementById("terminal");
const again = document.getElementById("again");

// The key leaves the address bar, which may be on a projector. The tab keeps it for a reload.
if (location.hash.length > 1) {
  sessionStorage.clear();
  sessionStorage.key = location.hash.slice(1);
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

window.WebSocket = class extends WebSocket {
  constructor(address) {
    super(address);
    const tell = (...message) => this.send(JSON.stringify(message));
    const tellHidden = () => tell("hidden", document.hidden);
    this.addEventListener("open", () => {
      tell("key", sessionStorage.key ?? "", sessionStorage.place ?? "");
      tellHidden();
      document.addEventListener("visibilitychange", tellHidden);
      terminal.querySelector("textarea").focus();
    });
    this.addEventListener("message", ({ data }) => {
      const [kind, content] = typeof data === "string" ? JSON.parse(data) : [];
      if (kind === "ended") ending = content;
      if (kind === "place") sessionStorage.place = content;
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

// A download opens no window, which a browser might block; and nothing else is opened at all.
window.open = (address) => {
  if (address?.startsWith(`${location.origin}/download/`)) {
    Object.assign(document.createElement("a"), { href: address, download: "" }).click();
  }
};

// The terminal would take these from the browser: reload, full screen, zoom and paste.
addEventListener(
  "keydown",
  (event) => {
    const withControl = event.ctrlKey && ["-", "+", "=", "0", "v"].includes(event.key);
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

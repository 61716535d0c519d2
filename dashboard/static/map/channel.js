// The line to Python: numbered events go out, and layers come in.
"use strict";

class Channel {
  constructor() {
    this.mount = Math.random().toString(36).slice(2);
    this.sent = 0;
    this.waiting = [];
  }

  // Streamlit may drop a value in favour of the next, so each one repeats all that Python has not confirmed.
  send(event) {
    this.waiting.push({ ...event, number: ++this.sent });
    window.Streamlit.setComponentValue({ mount: this.mount, events: this.waiting });
  }

  confirm(mount, number) {
    if (mount === this.mount) this.waiting = this.waiting.filter((event) => event.number > number);
  }

  // Python sends a layer once. It is kept in the app's window, which outlives this frame on a page switch.
  // Returns the layers' packed contents, or null after asking for those that never came.
  collect(message) {
    const kept = (window.parent.wasteplanLayers ??= {});
    const held = { ...kept[message.key], ...message.contents };
    kept[message.key] = Object.fromEntries(message.layers.map((digest) => [digest, held[digest]]));
    if (message.layers.every((digest) => held[digest])) return held;
    if (!this.waiting.some((event) => event.kind === "missing")) this.send({ kind: "missing" });
    return null;
  }
}

const unpack = (packed) => JSON.parse(atob(packed));

// Lets a test hold back what the server sends, and deliver it later in order.
(() => {
  let held = null;
  window.deafen = () => {
    held = [];
  };
  window.hear = () => {
    const waiting = held;
    held = null;
    waiting.forEach(({ socket, data }) => socket.dispatchEvent(new MessageEvent("message", { data })));
  };
  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      this.addEventListener("message", (event) => {
        if (held) {
          event.stopImmediatePropagation();
          held.push({ socket: this, data: event.data });
        }
      });
    }
  };
})();

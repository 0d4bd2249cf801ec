// Puts an avatar on a page with no build step. See docs/embedding.md.
(() => {
  // The server that this script came from is the one that has the avatar.
  const host = new URL(".", document.currentScript.src);
  // A box with less room than this is folded away, or shows the frame by other means.
  const LEAST_HEIGHT = 120;

  function length(value, fallback) {
    if (!value) return fallback;
    return /^[\d.]+$/.test(value) ? `${value}px` : value;
  }

  /** By layout, so that a box that is still sliding or scaling in is measured where it will rest. */
  function pageTop(element) {
    return element ? element.offsetTop + element.clientTop + pageTop(element.offsetParent) : 0;
  }

  /** The boxes that would cut the frame off. One that scrolls can show all that is inside it. */
  function clippingBoxes(frame) {
    const boxes = [];
    for (let box = frame.parentElement; box && box !== document.body; box = box.parentElement) {
      const { overflowY, position } = getComputedStyle(box);
      if (overflowY === "auto" || overflowY === "scroll") break;
      if (overflowY !== "visible") boxes.push(box);
      if (position === "fixed") break;
    }
    return boxes;
  }

  /** A limit of 100% holds only where the frame's own parent has a height, so the rest is measured. */
  function keepInside(frame) {
    function fit() {
      frame.style.maxHeight = "100%";
      const rooms = clippingBoxes(frame).map((box) => pageTop(box) + box.clientHeight - pageTop(frame));
      const room = Math.min(...rooms.filter((pixels) => pixels >= LEAST_HEIGHT));
      if (room < frame.offsetHeight) frame.style.maxHeight = `${room}px`;
    }
    const observer = new ResizeObserver(() =>
      frame.isConnected ? requestAnimationFrame(fit) : observer.disconnect(),
    );
    for (const box of clippingBoxes(frame)) observer.observe(box);
    fit();
  }

  function embed(elementId, shortId) {
    const element = document.getElementById(elementId);
    if (!element) throw new Error(`Avatarium: no element has the id "${elementId}".`);
    const { avatarId, mode, width, height, borderRadius } = element.dataset;
    const id = String(shortId ?? avatarId ?? "").trim();
    if (!id) throw new Error("Avatarium: give the avatar's Short ID in data-avatar-id.");

    const frame = document.createElement("iframe");
    frame.src = new URL(`a/${encodeURIComponent(id)}${mode === "voice" ? "/voice" : ""}`, host);
    frame.title = `Avatarium avatar ${id}`;
    frame.allow = "microphone; autoplay";
    Object.assign(frame.style, {
      border: "0",
      verticalAlign: "top",
      maxWidth: "100%",
      width: length(width, "400px"),
      height: length(height, "560px"),
      borderRadius: length(borderRadius, "14px"),
    });
    element.replaceChildren(frame);
    keepInside(frame);
    return frame;
  }

  function mount() {
    const element = document.getElementById("avatarium-widget");
    if (element?.dataset.avatarId && !element.querySelector("iframe")) embed(element.id);
  }

  window.Avatarium = { ...window.Avatarium, embed };
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", mount);
  else mount();
})();

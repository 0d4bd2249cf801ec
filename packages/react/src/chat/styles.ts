// No quotes, ampersands or angle brackets: React 18 would escape them when it renders on a server.
export const STYLES = `
:where(.avm) {
  --avm-back: #fff; --avm-soft: #f2f2f7; --avm-ink: #17171f; --avm-dim: #5c5c6e; --avm-edge: #dedee8;
  --avm-accent: #5546e8; --avm-bad: #b42318; --avm-glow: #efedff;
  height: 100%; overflow: hidden; background: var(--avm-back); color: var(--avm-ink);
  font: 15px/1.45 system-ui, sans-serif; text-align: start;
}
@media (prefers-color-scheme: dark) {
  :where(.avm) {
    --avm-back: #131318; --avm-soft: #24242d; --avm-ink: #f0f0f5; --avm-dim: #a4a4b5; --avm-edge: #34343f;
    --avm-accent: #6558ee; --avm-bad: #ff9b91; --avm-glow: #211f3a; color-scheme: dark;
  }
}
:where(.avm-boxed) { height: 560px; max-height: 100%; border: 1px solid var(--avm-edge); border-radius: 14px; }
.avm, .avm * { box-sizing: border-box; }
.avm p, .avm h1 { margin: 0; }
.avm h1 { font-size: 18px; overflow-wrap: anywhere; }
.avm :focus-visible { outline: 2px solid var(--avm-accent); outline-offset: 2px; }
.avm-chat { display: flex; flex-direction: column; height: 100%; }
.avm-head {
  position: relative; display: flex; flex: 0 1 210px; flex-direction: column; align-items: center; min-height: 96px;
  padding: 16px 12px 8px; background: linear-gradient(var(--avm-glow), var(--avm-back));
}
.avm-chat[data-mode=voice] .avm-head { flex-basis: 52%; max-height: 420px; padding-top: 28px; }
.avm-head .avm-face { flex: 1; min-height: 0; width: 100%; margin-bottom: 6px; }
.avm-name { max-width: 100%; overflow: hidden; flex: none; text-overflow: ellipsis; white-space: nowrap; }
.avm-status, .avm-note { color: var(--avm-dim); font-size: 13px; text-align: center; }
.avm-badge {
  position: absolute; top: 12px; left: 12px; padding: 2px 9px; border-radius: 99px;
  background: #fdf0cd; color: #6f4a00; font-size: 12px; font-weight: 600;
}
.avm-quiet {
  position: absolute; top: 6px; right: 6px; display: flex; padding: 9px; border: 0; border-radius: 99px;
  background: none; color: var(--avm-dim); cursor: pointer;
}
.avm-icon { width: 20px; height: 20px; fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; }
.avm-lines, .avm-foot { display: flex; flex-direction: column; gap: 8px; padding: 8px max(14px, 50% - 340px); }
.avm-transcript { position: relative; flex: 1 1 0; min-height: 64px; }
.avm-log { position: absolute; inset: 0; overflow-y: auto; overflow-anchor: none; scroll-behavior: auto; }
.avm-to-end {
  top: auto; right: 14px; bottom: 8px; border: 1px solid var(--avm-edge); background: var(--avm-back);
  color: var(--avm-ink); box-shadow: 0 2px 8px #0003;
}
.avm .avm-log:focus-visible { outline-offset: -2px; }
.avm-foot { padding-bottom: 14px; }
.avm-line {
  max-width: 86%; align-self: flex-start; padding: 8px 13px; border-radius: 16px 16px 16px 5px;
  background: var(--avm-soft); white-space: pre-wrap; overflow-wrap: anywhere;
}
.avm-line[data-role=user] { align-self: flex-end; border-radius: 16px 16px 5px; background: var(--avm-accent); color: #fff; }
.avm-md, .avm-md blockquote { display: flex; flex-direction: column; gap: 6px; }
.avm .avm-md :is(ul, ol, pre, blockquote, hr) { margin: 0; }
.avm .avm-md ul { padding: 0; padding-inline-start: 1.3em; list-style: disc; }
.avm .avm-md ol { padding: 0; padding-inline-start: 1.9em; list-style: decimal; }
.avm-md li[data-checked=false] { list-style: circle; }
.avm-md li[data-checked=true] { text-decoration: line-through; }
.avm .avm-md a { color: inherit; text-decoration: underline; }
.avm-md :is(code, pre) { font: 0.9em ui-monospace, monospace; white-space: pre-wrap; }
.avm-md blockquote { padding-inline-start: 10px; border-inline-start: 3px solid var(--avm-edge); }
.avm-md hr { width: 100%; border: 0; border-top: 1px solid var(--avm-edge); }
.avm-md table { border-collapse: collapse; font: inherit; color: inherit; }
.avm-md td { padding: 3px 8px; border: 1px solid var(--avm-edge); }
.avm-md tr:first-child { font-weight: 600; }
.avm .avm-cut { margin-top: 6px; color: var(--avm-dim); font-size: 13px; font-style: italic; }
.avm-hidden { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.avm-problem { color: var(--avm-bad); font-size: 13px; text-align: center; }
.avm-row { display: flex; gap: 8px; width: 100%; margin: 0; }
.avm-input {
  flex: 1; min-width: 0; height: 44px; padding: 0 16px; border: 1px solid var(--avm-edge); border-radius: 22px;
  background: var(--avm-back); color: inherit; font: inherit; font-size: 16px;
}
.avm-button {
  display: inline-flex; align-items: center; justify-content: center; align-self: center; gap: 8px; height: 44px;
  padding: 0 20px; border: 0; border-radius: 22px; background: var(--avm-accent); color: #fff;
  font: inherit; font-weight: 600; cursor: pointer;
}
.avm-button[aria-label] { padding: 0 12px; }
.avm-button:disabled { opacity: 0.45; cursor: default; }
.avm-talk[data-on=true] { background: #c4281c; }
.avm-center {
  display: flex; flex-direction: column; align-items: center; justify-content: center; gap: 12px;
  max-width: 380px; height: 100%; margin: auto; padding: 20px; text-align: center;
}
.avm-center .avm-face { width: 120px; height: 120px; }
@media (prefers-reduced-motion: no-preference) {
  .avm .avm-eyes { animation: avm-blink 4.6s infinite; transform-origin: 100px 96px; }
  .avm .avm-sway { animation: avm-sway 6s ease-in-out infinite; transform-origin: 100px 150px; }
  .avm .avm-face path, .avm .avm-gaze { transition: d 0.25s, transform 0.25s; }
}
@keyframes avm-blink { 0%, 94%, 100% { transform: none; } 97% { transform: scaleY(0.08); } }
@keyframes avm-sway { 0%, 100% { transform: rotate(-1.5deg); } 50% { transform: rotate(1.5deg) translateY(1px); } }
`;

export const STYLES = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1c2430; --faint: #5f6b7a; --rule: #d8dde4; --line: #8d99a8;
  --lit: #1a62d6; --lit-fill: #e6efff; --error: #c62828; --error-fill: #fdecea; --cycle: #b45f06; --cycle-fill: #fff3dc;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14181e; --card: #1e242c; --text: #e4e8ee; --faint: #9aa6b5; --rule: #333c48; --line: #6b7888;
    --lit: #6ea8ff; --lit-fill: #1c3050; --error: #ff7b72; --error-fill: #442222; --cycle: #f0a840; --cycle-fill: #3d2f16;
  }
}
* { box-sizing: border-box; }
body { display: flex; height: 100vh; margin: 0; font: 13px/1.45 system-ui, sans-serif; color: var(--text); background: var(--page); }
nav, aside { flex: none; padding: 12px; background: var(--card); overflow-wrap: anywhere; }
nav { display: flex; flex-direction: column; width: 220px; border-right: 1px solid var(--rule); }
aside { width: 270px; overflow-y: auto; border-left: 1px solid var(--rule); }
main { position: relative; flex: 1; min-width: 0; }
h1, h2 { max-height: 6em; margin: 0 0 8px; overflow: auto; flex: none; font-size: 15px; }
h3 { margin: 16px 0 4px; font-size: 11px; letter-spacing: .05em; text-transform: uppercase; color: var(--faint); }
p { margin: 4px 0; }
small, #count { display: block; font-size: 12px; color: var(--faint); }
input, button { padding: 4px 10px; font: inherit; color: inherit; background: var(--card); border: 1px solid var(--rule); border-radius: 5px; }
button { cursor: pointer; }
button:hover { background: var(--lit-fill); }
button.bean { display: block; width: 100%; padding: 2px 6px; text-align: left; border: 0; }
#list { flex: 1; overflow-y: auto; }
#list .bean { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
button.error { color: var(--error); }
button.cycle { color: var(--cycle); }
.problem { margin: 6px 0; padding: 6px 8px; white-space: pre-line; background: var(--error-fill); border-radius: 5px; }
#tools { position: absolute; top: 10px; right: 10px; }
#notice, noscript { position: absolute; bottom: 6px; left: 10px; margin-right: 10px; padding: 3px 8px; color: var(--faint); background: var(--card); border-radius: 5px; }
#notice:empty { display: none; }
#canvas { display: block; width: 100%; height: 100%; cursor: grab; touch-action: none; user-select: none; }
.node { cursor: pointer; }
.node rect { fill: var(--card); stroke: var(--line); }
.node text { fill: var(--text); font-weight: 600; }
.node .detail { fill: var(--faint); font-size: 11px; font-weight: 400; }
.node:not(.bean) rect { stroke-dasharray: 4 3; }
.node.match rect, .node.selected rect { fill: var(--lit-fill); stroke: var(--lit); stroke-width: 2; }
.node.cycle rect { fill: var(--cycle-fill); stroke: var(--cycle); stroke-width: 2; }
.node.error rect { fill: var(--error-fill); stroke: var(--error); stroke-width: 2; }
.node.selected rect { stroke-width: 3; }
.edge { fill: none; stroke: var(--line); marker-end: url(#arrow-plain); }
.edge.loose { stroke-dasharray: 5 4; }
.edge.direct { stroke-opacity: .25; marker-end: none; }
.edge.shared:not(.lit) { display: none; }
.edge.lit { stroke: var(--lit); stroke-width: 1.6; stroke-opacity: 1; marker-end: url(#arrow-lit); }
.edge.cycle { stroke: var(--cycle); stroke-width: 2; stroke-opacity: 1; marker-end: url(#arrow-cycle); }
.dimmed .node:not(.lit) text { fill-opacity: .4; }
.dimmed .node:not(.lit) rect { fill-opacity: .6; stroke-opacity: .3; }
.dimmed .edge:not(.lit) { stroke-opacity: .2; marker-end: none; }
#arrow-plain { fill: var(--line); }
#arrow-lit { fill: var(--lit); }
#arrow-cycle { fill: var(--cycle); }
@media (max-width: 800px) {
  body { flex-direction: column; }
  nav, aside { width: auto; height: 24vh; }
  main { min-height: 0; }
}
`;

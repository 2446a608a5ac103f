export const PAGE_STYLE = `
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: white; max-width: 76rem;
  margin: 1.5rem auto; padding: 0 1.5rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; }
h2 { font-size: 1.1rem; margin: 1.6rem 0 0.4rem; }
a { color: #004c8c; }
.headline { font-size: 1.5rem; margin: 0.2rem 0; }
.note, figcaption { font-size: 0.85rem; color: #444; }
.warnings { background: #fff4e0; border-left: 4px solid #c4500a; margin: 0; padding: 0.6rem 1rem 0.6rem 2rem; }
pre { background: #f2f2f2; margin: 0; padding: 0.6rem 1rem; white-space: pre-wrap; user-select: all; }
.table { overflow-x: auto; margin: 0.6rem 0 1rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { text-align: left; padding: 0.15rem 1.4rem 0.15rem 0; border-bottom: 1px solid #e2e2e2; }
th { border-color: #1a1a1a; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(23rem, 100%), 1fr)); gap: 1.5rem; }
figure { margin: 0; break-inside: avoid; }
figure svg { width: 100%; height: auto; }
details { border-top: 1px solid #ccc; padding: 0.5rem 0; }
details details { margin-left: 1rem; }
summary { cursor: pointer; font-weight: bold; }
`;

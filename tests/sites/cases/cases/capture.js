export default function ({ root }) {
  const style = document.head.appendChild(document.createElement('style'));
  style.sheet.insertRule('.inserted::after { content: "</style>"; }');
  document.styleSheets[0].insertRule('.linked { color: blue; }');
  const read = document.head.appendChild(document.createElement('style'));
  read.textContent = '.untouched{color:#f00}';
  root.dataset.rules = read.sheet.cssRules.length;

  const sheet = new CSSStyleSheet();
  sheet.replaceSync('.adopted { color: green; }');
  document.adoptedStyleSheets = [sheet];
  const shadow = root.appendChild(document.createElement('x-open')).attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [sheet];
  shadow.innerHTML = '<b>inside</b>';
  root.appendChild(document.createElement('pre')).textContent = '\nindented';
}

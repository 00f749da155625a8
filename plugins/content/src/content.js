// The content for <scully-content>, read before the app's start wipes it from the page.
(() => {
  const parent = document.currentScript?.parentElement;
  const names = parent?.querySelector('scully-content')?.getAttributeNames() ?? [];
  const html = parent?.innerHTML.split(/<!-{2}scullyContent-(?:begin|end)-{2}>/)[1] ?? '';
  return { cssId: names.find((name) => name.startsWith('_ngcon')) ?? '', html };
})();

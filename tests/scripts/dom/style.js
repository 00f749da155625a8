// Inline styles, in the cases that all versions of jsdom spell alike.
module.exports = (dom) => {
  const { document } = dom.window;
  const seen = {};
  const paragraph = document.getElementById('text');
  const { style } = paragraph;

  seen.read = [style.color, style.marginLeft, style.display, style.cssText, style[0]];
  seen.untouched = paragraph.getAttribute('style');
  style.backgroundColor = '#0af';
  style['z-index'] = 3;
  style.setProperty('--Gap', '4px');
  style.setProperty('display', 'none', 'important');
  seen.written = [style.getPropertyValue('--Gap'), style.getPropertyPriority('display')];
  seen.removed = [style.removeProperty('color'), style.removeProperty('top')];

  const cases = {
    lengths: { width: '100%', height: 'auto', top: 0, paddingTop: '1.5em' },
    noUnit: { width: 100 },
    colors: { color: 'rgba(0,0,0,.5)', background: '#eeeeee', opacity: '.5' },
    cleared: { color: 'red', display: 'flex', cssText: '' },
    emptied: { cssText: 'color: red; display: block', color: '' },
    float: { cssFloat: 'left' },
    text: { cssText: 'color:blue; /* a;b */ content: "a" ; position:absolute!important' },
  };
  for (const [name, properties] of Object.entries(cases)) {
    const element = document.createElement('div');
    Object.assign(element.style, properties);
    seen[name] = element.outerHTML;
  }

  const heading = document.querySelector('h1');
  heading.style = 'font-weight: bold';
  heading.style.cssText += 'text-align: center';
  heading.setAttribute('style', `${heading.getAttribute('style')} cursor: pointer`);
  seen.followsAttribute = heading.style.cursor;
  return seen;
};

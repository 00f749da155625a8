// A DOM plugin that uses the everyday API, and an HTML plugin that has settings.
import { getMyConfig, HandledRoute, registerPlugin, setMyConfig } from '@scullyio/scully';

export const outline = 'outline';
export const stamp = 'stamp';

registerPlugin('postProcessByDom', outline, async (dom, route) => {
  const document: Document = dom.window.document;
  const list = document.createElement('ul');
  list.className = 'outline';
  document.querySelectorAll<HTMLElement>('main h1, article > h2').forEach((heading, place) => {
    heading.id ||= `part-${place}`;
    heading.classList.add('listed', heading.tagName.toLowerCase());
    heading.dataset.nextTag = heading.nextElementSibling?.localName ?? 'none';
    heading.style.marginTop = `${place}em`;
    const link = document.createElement('a');
    link.href = `#${heading.id}`;
    link.textContent = `${heading.textContent} <${heading.closest('article') ? 'in' : 'out'}>`;
    list.appendChild(document.createElement('li')).append(link, ' & more');
  });
  const footer = document.querySelector('footer');
  footer.parentNode.insertBefore(list, footer);
  footer.insertAdjacentHTML('beforeend', `<small>${list.children.length} parts</small>`);
  footer.setAttribute('title', list.innerHTML);
  document.querySelector('nav a:last-of-type').remove();
  document.title = route.title ?? route.data.title ?? 'Untitled';
  return dom;
});

async function addStamp(html: string, { route, type, usedConfigRoute }: HandledRoute) {
  const { label, text } = getMyConfig<{ label: string; text: string }>(addStamp);
  const facts = [label, text, route, type, usedConfigRoute, html.includes('class="outline"')];
  return html.replace('</footer>', `</footer><aside>${facts.join(' | ')}</aside>`);
}

setMyConfig(addStamp, { label: 'Stamped', text: 'by default' });
registerPlugin('postProcessByHtml', stamp, addStamp);

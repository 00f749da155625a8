// What real plugins do, one after another.
module.exports = (dom) => {
  const { document } = dom.window;

  const contents = document.createElement('ul');
  document.querySelectorAll('h2, h3').forEach((heading) => {
    heading.id ||= heading.textContent.toLowerCase().replace(/\W+/g, '-');
    const link = Object.assign(document.createElement('a'), { href: `#${heading.id}` });
    link.textContent = heading.textContent;
    contents.appendChild(document.createElement('li')).appendChild(link);
  });
  const main = document.querySelector('main');
  main.insertBefore(contents, main.firstChild);

  for (const link of document.getElementsByTagName('a')) {
    if (link.href?.startsWith?.('http')) Object.assign(link, { target: '_blank', rel: 'noopener' });
  }

  for (const image of Array.from(document.images)) {
    image.dataset.src = image.src;
    image.removeAttribute('src');
    image.classList.add('lazyload');
    image.outerHTML = `<figure>${image.outerHTML}<figcaption>${image.alt}</figcaption></figure>`;
  }

  for (const link of document.querySelectorAll('link[rel=stylesheet]')) {
    link.href = `https://cdn.test/${link.getAttribute('href')}`;
  }

  const elements = document.getElementsByTagName('*');
  for (let index = 0; index < elements.length; index++) {
    const names = elements[index].getAttributeNames().filter((name) => /^_?ng/.test(name));
    for (const name of names) elements[index].removeAttribute(name);
  }

  const { scripts } = document;
  while (scripts.length) scripts[0].parentNode.removeChild(scripts[0]);
  return { words: main.textContent.trim().split(/\s+/).length };
};

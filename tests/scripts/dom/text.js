// Texts and comments.
module.exports = (dom) => {
  const { document } = dom.window;
  const seen = {};
  const paragraph = document.getElementById('text');
  const text = paragraph.firstChild;

  seen.read = [paragraph.textContent, paragraph.innerHTML, paragraph.nodeValue, text.length];
  text.nodeValue = 'Zoë & 🐈 here ';
  const rest = text.splitText(4);
  seen.split = [text.data, rest.data, rest.wholeText, text.nextSibling === rest];
  rest.appendData('!');
  rest.insertData(0, '<');
  rest.deleteData(1, 2);
  rest.replaceData(0, 1, '>');
  seen.edited = [rest.data, rest.substringData(3, 99)];
  paragraph.append('', 'a', 'b');
  paragraph.prepend('');
  paragraph.normalize();
  seen.normal = [paragraph.childNodes.length, paragraph.firstChild === text, rest.parentNode];

  const main = document.querySelector('main');
  const comment = [...main.childNodes].find((node) => node.nodeType === 8);
  const next = comment.nextSibling;
  comment.data = 'once';
  comment.textContent += ' twice';
  seen.comment = [comment.nodeValue, next.previousSibling === comment, comment.parentNode === main];

  const script = document.createElement('script');
  script.type = 'application/ld+json';
  script.text = JSON.stringify({ name: 'a < b & c' });
  document.head.append(script);
  seen.script = [script.innerHTML, JSON.parse(document.getElementById('state').textContent)];
  document.querySelector('style').innerHTML += 'a > b { content: "&" }';
  const noscript = document.createElement('noscript');
  noscript.append(document.querySelector('img').cloneNode());
  document.body.append(noscript);
  return seen;
};

// Shows its own path, and the markup in content.html.
fetch('content.html')
  .then((reply) => reply.text())
  .then((content) => {
    const root = document.querySelector('app-root');
    root.innerHTML = `<h1></h1>${content}`;
    root.firstChild.textContent = decodeURIComponent(location.pathname);
  });

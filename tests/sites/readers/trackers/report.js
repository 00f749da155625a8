// Shows what the trackers were given.
document.body.appendChild(document.createElement('output')).textContent = JSON.stringify({
  google: [...window.dataLayer[1]],
  started: window.started,
});

// One listener serves every button, even those that the app puts in again after it has started.
document.addEventListener('click', async ({ target }) => {
  const button = target instanceof Element ? target.closest('button.copyToClipboard') : null;
  if (!button) return;
  const others = [...(button.parentNode?.childNodes ?? [])].filter((node) => node !== button);
  await navigator.clipboard.writeText(others.map((node) => node.textContent).join(''));
  button.textContent = settings.done;
  setTimeout(() => (button.textContent = settings.initial), 2000);
});

// Shows the saved copy until the app is ready, and then the app, at the same scroll position.
const note = () => Object.assign(window, { 'ScullyIO-scrollPosition': scrollY });
addEventListener('scroll', note, { passive: true });

const swap = () => {
  const position = scrollY;
  removeEventListener('scroll', note);
  document.body.classList.add(settings.loadedClass);
  document.querySelector(settings.copy)?.remove();
  scrollTo({ top: position, behavior: 'instant' });
  dispatchEvent(new Event('FlashPreventionSwitchDone'));
};
addEventListener('AngularReady', swap, { once: true });

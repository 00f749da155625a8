// Stands for each tracker's own script, which a test cannot fetch.
window.started ??= [];
window.Sentry = window.LogRocket = { init: (settings) => window.started.push(settings) };

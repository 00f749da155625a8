// Starts a tracker whose script has just loaded, unless the browser has blocked that.
Reflect.get(window, settings.global)?.init(settings.argument);

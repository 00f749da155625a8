onmessage = async ({ data }) => postMessage((await import('./doubler.js')).double(data));

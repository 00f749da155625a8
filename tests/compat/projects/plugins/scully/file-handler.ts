// Makes a list of the lines of a .steps file.
import { registerPlugin } from '@scullyio/scully';

registerPlugin('fileHandler', 'steps', async (text, route) => {
  const steps = text.trim().split('\n');
  const items = steps.map((step) => `<li>${step}</li>`).join('');
  return `<h2>How to make ${route.data.title}</h2><ol>${items}</ol><h2>Serve</h2>`;
});

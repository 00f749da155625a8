// A lane is a long-lived tab that renders each job in a new blank iframe.
/* exported runLane */

/** @param {{ id: number, channel: string, agent: string }} lane */
function runLane(lane) {
  /** @type {Map<number, Agent>} */
  const agents = new Map();
  const turn = makeTurns();
  const decoder = new TextDecoder();
  /** @type {HTMLIFrameElement | null} */
  let takingFocus = null;

  const send = connect(lane.channel, (message, payload) => {
    if (message.type === 'job') start(message, decoder.decode(payload));
    else agents.get(message.id)?.receive(message, payload);
  });
  send(lane.id, { type: 'hello' });

  // A page has got hold of the real top window. Which page is not known, so all of them move.
  navigation.addEventListener('navigate', (event) => {
    event.preventDefault();
    for (const agent of [...agents.values()]) agent.giveUpFrame('navigates the top window');
  });

  /** @type {(job: Job, shell: string) => void} */
  function start(job, shell) {
    const frame = document.body.appendChild(document.createElement('iframe'));
    const page = /** @type {Window & { stillpageStart?: StartAgent }} */ (frame.contentWindow);

    // As a script element the agent is compiled once for the lane. Through eval it is not.
    const script = page.document.createElement('script');
    script.text = lane.agent;
    page.document.head.append(script);
    const startAgent = /** @type {StartAgent} */ (page.stillpageStart);
    delete page.stillpageStart;

    // Opening gives the frame the lane's address, which can then be changed without a navigation.
    page.document.open();
    page.history.replaceState(null, '', job.url);
    agents.set(job.id, startAgent(job, linkFor(job, frame)));
    page.document.write(shell);
    page.document.close();
  }

  /** @type {(job: Job, frame: HTMLIFrameElement) => Link} */
  function linkFor(job, frame) {
    return {
      framed: true,
      turn,
      send(message, payload) {
        send(job.id, message, payload);
        if (message.type !== 'done') return;
        agents.delete(job.id);
        turn(() => frame.remove());
      },
      reveal: () => frame.classList.add('revealed'),
      isLosingFocus: () => takingFocus !== null && takingFocus !== frame,
      willTakeFocus(action) {
        const before = takingFocus;
        takingFocus = frame;
        try {
          action();
        } finally {
          takingFocus = before;
        }
      },
    };
  }
}

// A lane is a long-lived tab that renders each job in a new blank iframe.
/* exported runLane */

/** @param {{ id: number, channel: string, agent: string }} lane */
function runLane(lane) {
  /** @type {Map<number, { agent: Agent, frame: HTMLIFrameElement }>} */
  const pages = new Map();
  const turn = makeTurns();
  const decoder = new TextDecoder();
  /** @type {HTMLIFrameElement | null} */
  let takingFocus = null;

  const send = connect(lane.channel, (message, payload) => {
    const page = pages.get(message.id);
    if (message.type === 'close') close(message.id);
    else if (page) page.agent.receive(message, payload);
    else if (message.type === 'job') start(message, decoder.decode(payload));
  });
  send(lane.id, { type: 'hello' });

  // A page has got hold of the real top window. Which page is not known, so all of them move.
  navigation.addEventListener('navigate', (event) => {
    event.preventDefault();
    for (const { agent } of [...pages.values()]) agent.giveUpFrame('navigates the top window');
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
    pages.set(job.id, { agent: startAgent(job, linkFor(job, frame)), frame });
    page.document.write(shell);
    page.document.close();
  }

  /** @param {number} id */
  function close(id) {
    const frame = pages.get(id)?.frame;
    pages.delete(id);
    turn(() => frame?.remove());
  }

  /** @type {(job: Job, frame: HTMLIFrameElement) => Link} */
  function linkFor(job, frame) {
    return {
      framed: true,
      turn,
      send(message, payload) {
        send(job.id, message, payload);
        if (message.type === 'done' && !job.isWarm) close(job.id);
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

// Keeps the page live. The server draws it anew each time, and this puts in only what has changed, so that nothing flickers and
// tooltips, selections and scroll positions stay.
"use strict";

const intervalMs = 1000;
const patienceMs = 10000;
let timer;
let newest = 0;

function update(old, fresh) {
  if (old.nodeName !== fresh.nodeName) {
    old.replaceWith(fresh);
  } else if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  } else {
    old.getAttributeNames().filter(name => !fresh.hasAttribute(name)).forEach(name => old.removeAttribute(name));
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }

    const olds = [...old.childNodes], freshes = [...fresh.childNodes];
    freshes.forEach((child, index) => index < olds.length ? update(olds[index], child) : old.append(child));
    olds.slice(freshes.length).forEach(child => child.remove());
  }
}

async function fetchPage() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(patienceMs) });
    return response.ok ? new DOMParser().parseFromString(await response.text(), "text/html") : null;
  } catch {
    return null;
  }
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++newest, page = await fetchPage(), main = page?.querySelector("main");
  if (mine !== newest) return;

  document.getElementById("lost").hidden = Boolean(main);
  document.title = main ? page.title : "Out of date";
  if (main) update(document.querySelector("main"), main);
  timer = setTimeout(refresh, intervalMs);
}

// Every link is to this page with other choices.
document.addEventListener("click", event => {
  const link = event.target.closest("a");
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    history.replaceState(null, "", link.getAttribute("href"));
    refresh();
  }
});
document.addEventListener("visibilitychange", refresh);
timer = setTimeout(refresh, intervalMs);

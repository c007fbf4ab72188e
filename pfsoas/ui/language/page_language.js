function ({ language, address, words }) {
  // The browser picks its fonts by this, and offers no translation of its own.
  document.documentElement.lang = language;

  const url = new URL(location.href);
  for (const [name, value] of Object.entries(address)) url.searchParams.set(name, value);
  history.replaceState(history.state, "", url);

  // Only these parts are changed, so that an order that happens to be called "Print" keeps its name.
  const OF_STREAMLIT = [
    "[data-testid=stFileUploaderDropzone] button",
    "[data-testid=stFileUploaderDropzoneInstructions]",
    "[data-testid=stFileUploader] [role=alert]",
    "[data-testid=InputInstructions]",
    "[data-testid=stTopNavSection]",
    "[data-testid=stTooltipContent]",
    "[data-testid=stMainMenuPopover]",
    "[data-testid=stDataFrameColumnMenu] [role=menuitem]",
    "[role=listbox][data-empty]",
    "[role=option][data-key^=__]",
  ].join();
  const NUMBER = /\d+(?:\.\d+)?/;

  const state = (window.pfsoasLanguage ??= { changed: new Map() });
  state.observer?.disconnect();
  for (const [node, { english, shown }] of state.changed) if (node.nodeValue === shown) node.nodeValue = english;
  state.changed.clear();

  const translations = new Map(Object.entries(words));
  function translate(node) {
    const english = node.nodeValue;
    const shown = translations.get(english.replace(NUMBER, "#"))?.replace("#", english.match(NUMBER));
    if (shown) {
      state.changed.set(node, { english, shown });
      node.nodeValue = shown;
    }
  }

  function translateAll() {
    for (const node of state.changed.keys()) if (!(node.ownerElement ?? node).isConnected) state.changed.delete(node);
    for (const part of document.querySelectorAll(OF_STREAMLIT)) {
      const texts = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) translate(texts.currentNode);
    }
    for (const box of document.querySelectorAll("input[placeholder]")) translate(box.getAttributeNode("placeholder"));
  }

  if (translations.size) {
    state.observer = new MutationObserver(translateAll);
    state.observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter: ["placeholder"] });
    translateAll();
  }
}

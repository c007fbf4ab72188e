// Calls `draw` whenever the chart has been drawn, also after a zoom or once Streamlit has replaced it.
// Gives the function that stops this.
function watchChart(selector, draw) {
  let chart = null, watched = null;
  const redraw = () => chart._fullLayout?.xaxis?._length && draw(chart);
  const look = () => {
    const found = document.querySelector(selector);
    if (!found?.on || found.on === watched) return; // Plotly makes `on` anew when it forgets its listeners.
    [chart, watched] = [found, found.on];
    chart.on("plotly_afterplot", redraw);
    redraw();
  };
  const observer = new MutationObserver(look);
  observer.observe(document.body, { childList: true, subtree: true });
  look();
  return () => {
    observer.disconnect();
    chart?.removeListener?.("plotly_afterplot", redraw);
  };
}

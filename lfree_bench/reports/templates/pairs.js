// Draws the scatter plot of the two entrants that the reader picks.
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function scatter(figure) {
  const { limit, solvers, instances, seconds, findings } = JSON.parse(figure.querySelector("script").textContent);
  const menus = [...figure.querySelectorAll("select")];
  const [LEFT, BOTTOM, SIDE] = [56, 356, 350];
  const short = (name) => (name.length > 44 ? `${name.slice(0, 22)}...${name.slice(-19)}` : name);

  function draw() {
    const [across, up] = menus.map((menu) => menu.selectedIndex);
    const points = instances.map((name, i) => [seconds[across][i], seconds[up][i], name])
      .filter(([a, b]) => a !== null && b !== null);
    const low = points.reduce((least, [a, b]) => Math.min(least, a, b), limit / 10) / 1.5, high = 3 * limit;
    const share = (time) => Math.log(time / low) / Math.log(high / low);
    const x = (time) => LEFT + SIDE * share(time), y = (time) => BOTTOM - SIDE * share(time);
    const line = (a, b, c, d, kind) => shape("line", { x1: x(a), y1: y(b), x2: x(c), y2: y(d), class: kind });
    const cross = (time, kind) => [line(time, low, time, high, kind), line(low, time, high, time, kind)];
    const plot = shape("g", {});
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++) {
      for (const time of (high < 300 * low ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`))) {
        if (time < low || time > high) continue;
        plot.append(...cross(time, "grid"), shape("text", { x: x(time), y: BOTTOM + 16 }, time),
          shape("text", { x: LEFT - 5, y: y(time) + 4, class: "end" }, time));
      }
    }
    plot.append(...cross(low, "axis"), ...cross(limit, "axis limit"), line(low, low, high, high, "axis"),
      shape("text", { x: LEFT + SIDE / 2, y: BOTTOM + 36 }, `${short(solvers[across])} (s)`),
      shape("text", { transform: `translate(12 ${BOTTOM - SIDE / 2}) rotate(-90)` }, `${short(solvers[up])} (s)`));
    for (const [a, b, name] of points) {
      plot.append(shape("circle", { cx: x(a), cy: y(b), r: points.length > 1000 ? 1.5 : 4 },
        shape("title", {}, `${name}: ${a} s across, ${b} s up`)));
    }
    figure.querySelector("svg").replaceChildren(plot);
    const pair = [solvers[across], solvers[up]];
    const finding = findings.find(([first, second]) => pair.includes(first) && pair.includes(second));
    figure.querySelector("p").textContent = finding ? finding[2] : "";
  }

  menus.forEach((menu, index) => {
    menu.append(...solvers.map((name) => new Option(name)));
    Object.assign(menu, { selectedIndex: index, onchange: draw });
  });
  figure.hidden = false;
  draw();
}

document.querySelectorAll("figure.scatter").forEach(scatter);

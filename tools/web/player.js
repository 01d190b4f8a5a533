// Replays the explorers that recorder.py recorded. It knows about lines, and no physics.
"use strict";
{
  const pairs = function* (line) {
    for (let i = 0, x = 0, y = 0; i < line.length; i += 2) yield [(x += line[i]), (y += line[i + 1])];
  };

  function outline(lines, place) {
    const path = new Path2D();
    for (const line of lines) {
      const points = [...pairs(line)];
      points.forEach((point, i) => path[i ? "lineTo" : "moveTo"](...place(point)));
      if (points.length > 2 && `${points[0]}` === `${points.at(-1)}`) path.closePath();
    }
    return path;
  }

  function paint(pen, look, path) {
    if (look.fill) pen.fill(path);
    if (look.stroke) pen.stroke(path);
  }

  // `from` is the panel in which the lines were recorded, and `to` its place in the layout on show.
  function drawLines(pen, look, lines, grain, from, to) {
    const place = (point) =>
      point.map((value, i) => to[i] + ((value / grain - from[i]) * to[i + 2]) / from[i + 2]);
    pen.save();
    if (look.clipped) {
      pen.beginPath();
      pen.rect(...to);
      pen.clip();
    }
    Object.assign(pen, { strokeStyle: look.stroke, fillStyle: look.fill, lineWidth: look.width });
    Object.assign(pen, { lineCap: look.cap, lineJoin: look.join, lineDashOffset: look.dash_offset });
    pen.setLineDash(look.dashes);
    if (look.marker) {
      const marker = outline(look.marker, ([x, y]) => [x / grain, y / grain]);
      const home = pen.getTransform();
      for (const point of pairs(lines[0])) {
        pen.setTransform(home.translate(...place(point)));
        paint(pen, look, marker);
      }
    } else {
      paint(pen, look, outline(lines, place));
    }
    pen.restore();
  }

  function valueAt(track, frame) {
    let number = 0;
    track.numbers ??= track.steps.map((step) => (number += step));
    return track.values[track.numbers[frame]];
  }

  function play(root) {
    const sliders = [...root.querySelectorAll("input")];
    const menus = [...root.querySelectorAll("select")];
    const labels = sliders.map((slider) => JSON.parse(slider.dataset.labels));
    const parts = ["img", "canvas", "[role=status]", ".notes"];
    const [picture, canvas, sentence, notes] = parts.map((part) => root.querySelector(part));
    const { folder, stem, missing, narrow } = root.dataset;
    const oneAtATime = "oneAtATime" in root.dataset;
    const scripts = {};
    let moved = 0;

    function frameNumber() {
      if (oneAtATime) return labels.slice(0, moved).flat().length + +sliders[moved].value;
      return sliders.reduce((frame, slider, i) => frame * labels[i].length + +slider.value, 0);
    }

    // While it is busy, style.css hides the picture and the table, which are another setting's.
    function wait(words) {
      root.ariaBusy = true;
      sentence.textContent = words;
    }

    function film() {
      const name = [stem, ...menus.map((menu) => menu.selectedIndex)].join("-");
      if (!scripts[name]) {
        const script = (scripts[name] = document.createElement("script"));
        script.src = `${folder}${name}.js`;
        script.onload = show;
        script.onerror = () => {
          delete scripts[name]; // the next touch tries again
          wait(missing);
        };
        document.head.append(script);
      }
      return scripts[name].film;
    }

    function show() {
      sliders.forEach((slider, i) => {
        if (oneAtATime && i !== moved) slider.value = slider.defaultValue;
        slider.ariaValueText = slider.nextElementSibling.textContent = labels[i][slider.value];
      });
      const now = film();
      if (!now) return wait("…");

      const layout = root.clientWidth < narrow ? now.narrow : now.wide;
      const [width, height] = layout.size;
      const src = folder + layout.background;
      if (picture.getAttribute("src") !== src)
        Object.assign(picture, { src, alt: now.description, width, height });
      if (!picture.complete) return wait("…");
      root.ariaBusy = false;
      const scale = (Math.min(root.clientWidth, width) * devicePixelRatio) / width;
      const size = { width: Math.round(width * scale), height: Math.round(height * scale) };
      if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);

      const pen = canvas.getContext("2d");
      const frame = frameNumber();
      pen.setTransform(size.width / width, 0, 0, -size.height / height, 0, size.height);
      pen.clearRect(0, 0, width, height);
      for (const artist of now.artists) {
        for (const [look, lines] of valueAt(artist, frame)) {
          drawLines(pen, now.looks[look], lines, now.grain, artist.box, layout.panels[artist.panel]);
        }
      }
      sentence.innerHTML = valueAt(now.sentences, frame);
      notes.innerHTML = valueAt(now.notes, frame);
    }

    root.addEventListener("input", ({ target }) => {
      if (sliders.includes(target)) moved = sliders.indexOf(target);
      show();
    });
    picture.onload = show;
    picture.onerror = () => {
      picture.removeAttribute("src"); // the next touch tries again
      wait(missing);
    };
    // After "Back", a browser may set the controls as they were, and send no event of theirs.
    addEventListener("pageshow", () => setTimeout(show));
    // Drawing can change the height, which an observer may not do before the next frame.
    new ResizeObserver(() => requestAnimationFrame(show)).observe(root.querySelector(".controls"));
    show();
  }

  addEventListener("DOMContentLoaded", () => document.querySelectorAll(".explorer").forEach(play));
}

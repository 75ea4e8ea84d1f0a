"use strict";
const all = (selector) => document.querySelectorAll(selector);

// The focus stays on the link, so that the next word is one key away.
function show(link) {
  const id = link.getAttribute("href");
  const line = document.querySelector(id);
  for (const old of all(".current")) old.classList.remove("current");
  for (const each of [line, ...all(`a[href="${id}"]`)]) each.classList.add("current");
  line.scrollIntoView({ block: "center" });
}

function unfold(open) {
  for (const details of all("main details")) details.open = open;
}

function swapTheme() {
  const style = document.documentElement.style;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

document.querySelector("nav").hidden = false;
document.getElementById("unfold").onclick = () => unfold(true);
document.getElementById("fold").onclick = () => unfold(false);
document.getElementById("theme").onclick = swapTheme;

document.addEventListener("click", (event) => {
  const link = event.target.closest("main a");
  if (link) {
    event.preventDefault();
    show(link);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  for (const button of all("nav button")) {
    if (button.getAttribute("aria-keyshortcuts") === event.key) button.click();
  }
});

// Start with the source at the first place that the report names.
const first = document.querySelector("main a");
if (first && !location.hash) document.querySelector(first.getAttribute("href")).scrollIntoView({ block: "center" });

import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { LiveExample } from "./live-example.js";
import { SpeedChart } from "./speed-chart.js";
import "./style.css";
import "./home.css";
import "./speed-chart.css";

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.component("LiveExample", LiveExample);
    app.component("SpeedChart", SpeedChart);
  },
} satisfies Theme;

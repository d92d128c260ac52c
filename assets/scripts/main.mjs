// The only script that the page names. Dash finds the components of page_kit/components.py here.
import { BriefingSheet } from "./briefing.mjs";
import { Field, Fold, When } from "./controls.mjs";
import { GuidedStart, GuidedStartShortcut } from "./guided-start.mjs";
import { Header, NavigationMenu } from "./header.mjs";
import { Pins } from "./pins.mjs";
import { Channel } from "./requests.mjs";
import { Body, Lead } from "./results.mjs";
import { Session } from "./startup.mjs";
import { Tabs } from "./tabs.mjs";
import { DataPanel } from "./uploads.mjs";

window.vaxdash = {
  Body,
  BriefingSheet,
  Channel,
  DataPanel,
  Field,
  Fold,
  GuidedStart,
  GuidedStartShortcut,
  Header,
  Lead,
  NavigationMenu,
  Pins,
  Session,
  Tabs,
  When,
};

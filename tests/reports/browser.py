"""Headless Chromium, driven by its DevTools protocol over a pair of pipes."""

import base64
import fcntl
import json
import os
import select
import subprocess

FLAGS = """--headless --remote-debugging-pipe --disable-gpu --disable-background-networking
--disable-component-update --disable-sync --no-first-run --disable-dev-shm-usage --hide-scrollbars""".split()
PATIENCE = 180


class Browser:
    """One tab. `problems` collects its script errors, and its requests for anything but the page."""

    def __init__(self, program, profile):
        (commands, self.commands), (self.replies, replies) = os.pipe(), os.pipe()

        def connect():
            # Chromium reads descriptor 3 and writes to 4.
            ends = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (commands, replies)]
            for end, number in zip(ends, (3, 4)):
                os.dup2(end, number)

        # Chromium's sandbox refuses to run as root.
        flags = FLAGS + ["--no-sandbox"] * (os.geteuid() == 0) + [f"--user-data-dir={profile}"]
        self.process = subprocess.Popen(
            [program, *flags, "about:blank"], preexec_fn=connect, close_fds=False, stderr=subprocess.DEVNULL
        )
        os.close(commands)
        os.close(replies)
        self.buffer, self.count, self.session, self.address, self.problems = b"", 0, {}, None, []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ["Page", "Runtime", "Log", "Network"]:
            self.call(f"{domain}.enable")

    def close(self):
        os.close(self.commands)
        try:
            self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.process.kill()

    def receive(self):
        while b"\0" not in self.buffer:
            is_ready = select.select([self.replies], [], [], PATIENCE)[0]
            more = os.read(self.replies, 1 << 20) if is_ready else b""
            if not more:
                raise RuntimeError("Chromium has ended, or does not answer")
            self.buffer += more
        text, self.buffer = self.buffer.split(b"\0", 1)
        message = json.loads(text)
        event, details = message.get("method"), message.get("params")
        if event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled"):
            self.problems.append(f"the script says {json.dumps(details)[:400]}")
        elif event == "Log.entryAdded" and details["entry"]["level"] == "error":
            self.problems.append(details["entry"]["text"])
        elif event == "Network.requestWillBeSent" and details["request"]["url"] != self.address:
            if not details["request"]["url"].startswith("data:"):
                self.problems.append(f"it loads {details['request']['url']}")
        return message

    def call(self, method, **params):
        self.count += 1
        request = {"id": self.count, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(request).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.count:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def value(self, script):
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{script}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def resize(self, width):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900, deviceScaleFactor=1, mobile=False)

    def open(self, path):
        self.address, self.problems = path.resolve().as_uri(), []
        self.call("Page.navigate", url=self.address)
        self.value("new Promise(done => document.readyState == 'complete' ? done() : addEventListener('load', () => done()))")

    def drag(self, selector, start=(0.5, 0.5), by=(0, 0)):
        """Presses the mouse at these shares of an element's size, moves it by pixels, and lets go."""
        x, y = self.value(
            f"""(element => {{
              element.scrollIntoView({{ block: "center" }});
              const box = element.getBoundingClientRect();
              return [box.x + {start[0]} * box.width, box.y + {start[1]} * box.height];
            }})(document.querySelector({json.dumps(selector)}))"""
        )
        moves = [("mouseMoved", 1)] * any(by)
        for kind, share in [("mousePressed", 0), *moves, ("mouseReleased", 1)]:
            place = {"x": x + share * by[0], "y": y + share * by[1]}
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **place)

    click = drag

    def enter(self, selector, value):
        """Gives a list or a field a value, as choosing or typing does."""
        self.value(
            f"""(element => {{
              element.value = {json.dumps(value)};
              element.dispatchEvent(new Event("input"));
            }})(document.querySelector({json.dumps(selector)}))"""
        )

    def photograph(self, path):
        width, height = self.value("[innerWidth, document.documentElement.scrollHeight]")
        clip = {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}
        picture = self.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        path.write_bytes(base64.b64decode(picture["data"]))

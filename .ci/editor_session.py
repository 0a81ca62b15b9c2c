"""Opens the project in rust-analyzer, as an editor would, and checks the answers.

Usage: editor_session.py SERVER_COMMAND...
"""

import json
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FIXTURE = ROOT / "tests/standalone/editor/src/lib.rs"
SILENT_FOLDERS = ["examples", "tests/it", "tests/crates"]
# The text that starts at an entry, and the text of the line that defines its provider.
DEFINITIONS = [
    ("open_pool, repo", "fn open_pool("),
    ("load_users, Service", "fn load_users("),
    ("Service }", "struct Service("),
    ("open_pool } }", "fn open_pool("),
    ("storage }", "provider_set! { storage"),
]
SECONDS_BEFORE_GIVING_UP = 900


class Session:
    """A client of the Language Server Protocol, with one request in flight at a time."""

    def __init__(self, server):
        self.server = server
        self.requests = 0

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, wanted):
        """Skips messages until `wanted` accepts one."""
        while header := self.server.stdout.readline():
            length = int(header.removeprefix(b"Content-Length:"))
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(length))
            if wanted(message):
                return message
        sys.exit("the server stopped")

    def request(self, method, **params):
        self.requests += 1
        self.send(id=self.requests, method=method, params=params)
        reply = self.receive(lambda m: m.get("id") == self.requests and "method" not in m)
        if "error" in reply:
            sys.exit(f"{method}: {reply['error']}")
        return reply["result"]

    def load(self):
        """Returns once the server has loaded both workspaces and built their macros."""
        options = {
            "linkedProjects": [str(ROOT / "Cargo.toml"), str(ROOT / "tests/standalone/Cargo.toml")],
            # Without `cargo check`, each diagnostic is rust-analyzer's own.
            "checkOnSave": False,
            "cachePriming": {"enable": False},
            # Code that `#[cfg]` turns off is greyed out through a diagnostic.
            "diagnostics": {"disabled": ["inactive-code"]},
        }
        capabilities = {"experimental": {"serverStatusNotification": True}}
        self.request("initialize", rootUri=ROOT.as_uri(), capabilities=capabilities, initializationOptions=options)
        self.send(method="initialized", params={})
        self.receive(lambda m: m.get("method") == "experimental/serverStatus" and m["params"]["quiescent"])

    def diagnostics(self, file):
        items = self.request("textDocument/diagnostic", textDocument={"uri": file.as_uri()})["items"]
        return [f"{file.relative_to(ROOT)}:{item['range']['start']['line'] + 1}: {item['message']}" for item in items]


def position(text, needle):
    before = text[: text.index(needle)].split("\n")
    return {"line": len(before) - 1, "character": len(before[-1])}


def problems(session):
    print("== a wrong graph", flush=True)
    messages = session.diagnostics(FIXTURE)
    if len(messages) != 1 or "nothing provides `Pool`" not in messages[0]:
        yield f"expected one error, for the missing `Pool`, and got {messages}"

    print("== go-to-definition", flush=True)
    text, document = FIXTURE.read_text(), {"uri": FIXTURE.as_uri()}
    for entry, definition in DEFINITIONS:
        places = session.request("textDocument/definition", textDocument=document, position=position(text, entry))
        reached = [(place["uri"], place["range"]["start"]["line"]) for place in places or []]
        if (document["uri"], position(text, definition)["line"]) not in reached:
            yield f"go-to-definition at `{entry}` reached {reached}, and not `{definition}`"

    for folder in SILENT_FOLDERS:
        files = sorted(file for file in (ROOT / folder).rglob("*.rs") if file.parent.name != "ui")
        print(f"== no diagnostics in the {len(files)} files of {folder}", flush=True)
        for file in files:
            yield from session.diagnostics(file)


def main():
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("the server did not answer"))
    signal.alarm(SECONDS_BEFORE_GIVING_UP)
    server = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    try:
        session = Session(server)
        session.load()
        sys.exit("\n".join(problems(session)) or None)
    finally:
        server.kill()


if __name__ == "__main__":
    main()

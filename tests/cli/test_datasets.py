"""The download tool, against a mirror on the loopback address."""

import functools
import gzip
import hashlib
import http.server
import os
import subprocess
import sys
import threading

from common import ROOT, CommandTest

PLAIN, PACKED = b"1 2\n", b"3 4\n"


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Datasets(CommandTest):
    def setUp(self):
        super().setUp()
        self.store = self.folder / "store"
        handler = functools.partial(Quiet, directory=self.folder)
        server = http.server.HTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.url = f"http://127.0.0.1:{server.server_port}"
        self.write("plain", PLAIN)
        self.write("packed.gz", gzip.compress(PACKED))

    def fetch(self, plain_from, packed_from, *options, status=0):
        manifest = "file\tcontent_sha256\turls\n"
        for name, content, at in ("plain", PLAIN, plain_from), ("packed.gz", PACKED, packed_from):
            urls = " ".join(f"{self.url}/{place}" for place in at.split())
            manifest += f"{name}\t{hashlib.sha256(content).hexdigest()}\t{urls}\n"
        command = [sys.executable, ROOT / "tools/datasets.py", self.store, *options]
        command += ["--manifest", self.write("manifest.tsv", manifest)]
        direct = os.environ | {"no_proxy": "127.0.0.1"}
        done = subprocess.run(command, capture_output=True, text=True, env=direct)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def assert_provided(self):
        self.assertEqual(sorted(os.listdir(self.store)), ["packed.gz", "plain"])
        self.assertEqual((self.store / "plain").read_bytes(), PLAIN)
        self.assertEqual(gzip.decompress((self.store / "packed.gz").read_bytes()), PACKED)

    def test_a_mirror_replaces_the_addresses_and_is_asked_once(self):
        self.fetch("gone", "gone", "--mirror", self.url)
        self.assert_provided()
        self.assertEqual(self.fetch("gone", "gone").stdout.count("verified"), 2)

    def test_a_later_address_makes_up_for_a_bad_one(self):
        self.write("inflated", PACKED)
        self.fetch("gone plain", "plain inflated")
        self.assert_provided()

    def test_a_bad_download_leaves_nothing(self):
        self.write("cut.gz", gzip.compress(PACKED)[:-6])
        done = self.fetch("packed.gz", "cut.gz", status=1)
        self.assertIn("checksum", done.stderr)
        self.assertIn("damaged", done.stderr)
        self.assertEqual(os.listdir(self.store), [])

    def test_a_changed_file_is_reported_and_kept(self):
        self.store.mkdir()
        self.write("store/plain", "mine")
        self.assertIn("checksum", self.fetch("plain", "packed.gz", status=1).stderr)
        self.assertEqual((self.store / "plain").read_text(), "mine")

"""Download the real graphs that a folder lacks, and verify them all."""

import argparse
import csv
import gzip
import hashlib
import http.client
import os
import sys
import urllib.request
import zlib
from pathlib import Path

MANIFEST = Path(__file__).resolve().parent.parent / "datasets" / "manifest.tsv"
TIMEOUT_SECONDS = 60


class Unavailable(Exception):
    """A graph could not be had, or is not the one in the manifest."""


def verified(data: bytes, checksum: str) -> bytes:
    """The content, inflated if it is gzipped."""
    try:
        content = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (OSError, EOFError, zlib.error) as error:
        raise Unavailable(f"damaged gzip data ({error})") from error
    if hashlib.sha256(content).hexdigest() != checksum:
        raise Unavailable("the checksum does not match")
    return content


def download(urls: list[str], checksum: str) -> bytes:
    faults = []
    for url in urls:
        try:
            with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
                return verified(response.read(), checksum)
        except (OSError, ValueError, http.client.HTTPException, Unavailable) as error:
            faults.append(f"{url}: {error}")
    raise Unavailable("; ".join(faults))


def provide(path: Path, urls: list[str], checksum: str) -> str:
    """Says what was done. A file that is already there is never replaced."""
    if path.exists():
        verified(path.read_bytes(), checksum)
        return "verified"
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("wb") as file:
            content = download(urls, checksum)
            file.write(gzip.compress(content, 6, mtime=0) if path.suffix == ".gz" else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return "downloaded"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--mirror", help="the address of a folder that has every file")
    parser.add_argument("--manifest", type=Path, default=MANIFEST)
    args = parser.parse_args()
    failed = False
    for row in csv.DictReader(args.manifest.read_text().splitlines(), delimiter="\t"):
        path = args.folder / row["file"]
        urls = [f"{args.mirror.rstrip('/')}/{row['file']}"] if args.mirror else row["urls"].split()
        try:
            print(f"{path}: {provide(path, urls, row['content_sha256'])}", flush=True)
        except (OSError, Unavailable) as error:
            print(f"{path}: {error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())

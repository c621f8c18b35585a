#!/usr/bin/env python3
"""Measures which branches of the decoder the conformance streams take, with coverlet. It fails below 95%.

    conformance/branch-coverage.py [--missed] [coverage.json]

--missed lists the lines with branches that count and were not taken. Without a report, it makes one.

The SDK states each syntax once for reading and writing, and its decoder has options that no stream can switch on. The rules below
leave that code out. A rule removes every branch of a file, method or line, whether it was taken or not.
"""
import collections
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

GOAL = 95
ROOT = Path(__file__).resolve().parent.parent

# All of two assemblies, and the part of the container's that parses.
SCOPE = r"ObjectCodec\.(Core/|Decoder/|Bitstream/(Syntax/|Reading/(ContainerParser|ContainerReader|Frame)\.cs))"

# For each reason: patterns for "Type::Method", and for the text of a source line.
LEFT_OUT = {
    "writing": (
        r"RangeEncoder::|Framing::Write|Checksum::Store|TrackedMesh::Side|BlockMode::With|Triangle::Has|View`1::Fill"
        r"|::(Flush|ChooseAnchor|OffsetTo|SetOffsets|PatchesAt|FromRgb|get_BitsWritten)$|::<?(ListLeaves|get_ChunkCount)\b"
        r"|SpihtCoder::Spread|TableSyntax::Find",
        r"[iI]sWriting|\bwriting\b|MayBreakRules|_override|_output|chooseFilter|toWrite|\b(given|wanted|actual)\b"
        # A writer finds these filled in, and a reader never does.
        r"|\b(Texture|Motion|Regions|Grid|Vectors|Corrections\[reduction\]) \?\?=|\b(item|chunk) is null"
        r"|\b(filter|outline|Motion|Vectors|Grid|item|admit) ?\?[.?]",
    ),
    "tracing and overlays": (r"::<?(Draw|Describe|GetMotion)\b", r"[oO]bserve|OnSyntaxElement"),
    "concealment": (
        r"ContainerParser::(Recover|Search)|LayerParser::Load|SegmentContext::Finish", r"Conceal|Damaged|_searching"),
    "other uses of the API": (
        r"LiveDecoder|DecoderOptions::|::(Clone|ForPush|set_Selection|get_FrameCount|get_PictureCount)$"
        r"|DecodedFrame::(GetObject|Find|get_Coverage|get_Picture)|ObjectCodec\.Picture::|SampleBytes::",
        r"MasksOnly|ShapesOnly|MayGrow|IgnoreChecksums|Progress|InvalidOperationException",
    ),
    "other processors": (r"::(ZipLow|ZipHigh|MultiplyRoundByLane)$", r"IsSupported"),
}


def measure():
    with tempfile.TemporaryDirectory() as folder:
        include = ",".join(f"[ObjectCodec.{name}]*" for name in ("Bitstream", "Core", "Decoder"))
        subprocess.run(
            ["dotnet", "test", ROOT / "tests/ObjectCodec.Conformance.Tests", "-c", "Release", "--results-directory", folder,
             "--filter", "Every_case_is_decoded_or_refused",
             "--collect", f"XPlat Code Coverage;Format=json;SingleHit=true;Include={include}"],
            check=True, stdout=sys.stderr)
        return next(Path(folder).glob("*/coverage.json")).read_text()


def branches(report):
    """Yields the place, the reason for leaving it out or None, and whether it was taken, for each branch in scope."""
    for path, types in (item for module in report.values() for item in module.items()):
        if not re.search(SCOPE, Path(path).as_posix()):
            continue
        source = Path(path).read_text().splitlines()
        for signature, method in (item for methods in types.values() for item in methods.items()):
            name = signature.partition("(")[0]
            for branch in method["Branches"]:
                text = source[branch["Line"] - 1].strip()
                reason = next((reason for reason, (names, lines) in LEFT_OUT.items()
                               if re.search(names, name) or re.search(lines, text)), None)
                yield f"{Path(path).name}:{branch['Line']}: {text}", reason, branch["Hits"] > 0


def main():
    files = [argument for argument in sys.argv[1:] if argument != "--missed"]
    found = list(branches(json.loads(Path(files[0]).read_text() if files else measure())))
    if "--missed" in sys.argv:
        for place, count in collections.Counter(place for place, reason, taken in found if not reason and not taken).items():
            print(f"{count:3} {place}")

    def show(title, reasons):
        taken = [taken for _, reason, taken in found if reason in reasons]
        share = 100 * sum(taken) / max(1, len(taken))
        print(f"{title:34}{sum(taken):5} of {len(taken):4}  {share:5.1f}%")
        return share

    show("all branches in scope", [None, *LEFT_OUT])
    for reason in LEFT_OUT:
        show(f"  left out: {reason}", [reason])
    return 0 if show("decoding", [None]) >= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())

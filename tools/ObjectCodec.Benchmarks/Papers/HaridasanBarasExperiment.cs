using System.CommandLine;
using ObjectCodec.Encoding;

namespace ObjectCodec.Benchmarks;

/// <summary>Sets the objects that motion segmentation finds against true masks, as DAVIS's region measure does.</summary>
internal sealed class HaridasanBarasExperiment : IPaperExperiment
{
    private const int MaxPictures = 200;
    private const int DrawEvery = 8;

    public Option<string[]> Clips { get; } = new("--davis")
    {
        Description = "Folders that hold frames/ and masks/, for motion segmentation.",
    };

    public void Run(string[] clips, TextWriter report, DirectoryInfo? pictures)
    {
        var table = new MarkdownTable("clip", "pictures", "ids found", "all ids together", "the best single id");
        List<(double All, double One)> scores = [];
        foreach (string clip in clips)
        {
            var video = Footage.Load(Path.Combine(clip, "frames"), MaxPictures);
            var truth = Masks.Load(Path.Combine(clip, "masks"), video);
            var segmenter = new MotionSegmenter();
            List<Dictionary<int, (int Inside, int Outside)>> tallies = [];
            foreach (var (t, picture) in video.Index())
            {
                var found = segmenter.Segment(picture, video.ElementAtOrDefault(t + 1));
                tallies.Add(Tally(found, truth[t]));
                if (pictures is not null && t % DrawEvery == 0)
                {
                    LabelDrawing.Save(
                        picture, (x, y) => found.Row(y)[x],
                        Path.Combine(pictures.FullName, $"motion-{Footage.Name(clip)}-{t:000}.png"));
                }
            }

            int[] ids = [.. tallies.SelectMany(tally => tally.Keys).Distinct().Where(id => id != 0)];
            double MeanOverlap(Func<int, bool> chosen) => tallies.Average(tally => Overlap(tally, chosen));
            scores.Add((MeanOverlap(id => id != 0), ids.Select(one => MeanOverlap(id => id == one)).DefaultIfEmpty().Max()));
            table.Add(Footage.Name(clip), $"{video.Count}", $"{ids.Length}", $"{scores[^1].All:F2}", $"{scores[^1].One:F2}");
        }

        table.Add("mean", "", "", $"{scores.Average(s => s.All):F2}", $"{scores.Average(s => s.One):F2}");
        table.Write(report, "Motion segmentation: mean IoU with the true foreground");
    }

    /// <summary>How many pixels of each id lie inside and outside the true foreground.</summary>
    private static Dictionary<int, (int Inside, int Outside)> Tally(LabelMap found, byte[] truth)
    {
        var counts = new (int Inside, int Outside)[ushort.MaxValue + 1];
        for (int at = 0; at < truth.Length; at++)
        {
            (truth[at] != 0 ? ref counts[found.Ids[at]].Inside : ref counts[found.Ids[at]].Outside)++;
        }

        return counts.Index().Where(count => count.Item != default).ToDictionary();
    }

    private static double Overlap(Dictionary<int, (int Inside, int Outside)> tally, Func<int, bool> chosen)
    {
        int union = tally.Sum(id => id.Value.Inside + (chosen(id.Key) ? id.Value.Outside : 0));
        return union == 0 ? 1 : (double)tally.Where(id => chosen(id.Key)).Sum(id => id.Value.Inside) / union;
    }
}

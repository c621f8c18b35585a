using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// One picture's estimation, which alternates between affine models given the supports and supports given the models.
/// </summary>
internal sealed class MotionPartition
{
    /// <summary>The background's mean failure over an area from which that area is said to move by itself.</summary>
    private const float Moving = 0.42f;
    private const float NewObjectFailure = 0.55f;

    // How far, in pixels, an object may grow in one round.
    private const int Growth = 20;

    // An object that is not rigid fails its own model in places, so that counts less against it than against the background.
    private const float OwnFailureLimit = 0.4f;
    private const float ColorWeight = 0.4f;
    private const float HistoryWeight = 0.15f;

    // Two parts move together if they differ by less than this share of their motion against the background.
    private const float ApartShare = 0.4f;

    private readonly MotionFrame frame;
    private readonly MotionEvidence[] views;
    private readonly MotionSupport expected;
    private readonly (MotionModel Model, float Spread)[] background;
    private readonly FloatImage backgroundFailure;

    /// <summary>Starts from the supports that the last picture leads one to expect.</summary>
    public MotionPartition(MotionFrame frame, MotionEvidence[] views, MotionSupport expected)
    {
        (this.frame, this.views, this.expected) = (frame, views, expected);
        Support = new MotionSupport(frame.Width, frame.Height);
        expected.Ids.CopyTo(Support.Ids, 0);
        background = Fit(expected.Pixels(0));
        backgroundFailure = Failure(background, frame.Box);
    }

    public MotionSupport Support { get; }

    /// <summary>The fewest pixels that make a new object.</summary>
    private int SmallestObject => Math.Max(32, Support.Ids.Length / 500);

    public bool Moves(List<int> pixels) => pixels.Count > 0 && pixels.Average(at => backgroundFailure.Values[at]) > Moving;

    /// <summary>Gives each pixel to the object with the best smoothed score against the background, if that is above 0.</summary>
    public void UpdateSupports(List<MotionObject> objects)
    {
        var supports =
            objects.Select(item => (item, pixels: Support.Pixels(item.Id))).Where(pair => pair.pixels.Count > 0).ToList();
        var best = new float[Support.Ids.Length];
        Array.Clear(Support.Ids);
        foreach (var (item, pixels) in supports)
        {
            // Motion says nothing of the outline of an object at rest, so it stays as it was.
            if (!Moves(pixels))
            {
                Support.Assign(pixels.FindAll(at => Support.Ids[at] == 0), item.Id);
                continue;
            }

            var box = Support.Around(pixels, Growth);
            var scores = Score(item, pixels, box);
            foreach (var (at, inBox) in Places(box))
            {
                if (scores.Values[inBox] > best[at])
                {
                    (best[at], Support.Ids[at]) = (scores.Values[inBox], item.Id);
                }
            }
        }

        DropStrayPieces();
    }

    /// <summary>The regions, largest first, where the background's model fails and that no object has claimed.</summary>
    public IEnumerable<List<int>> ModelFailures()
    {
        var smooth = new FloatImage(frame.Width, frame.Height);
        backgroundFailure.Values.CopyTo(smooth.Values, 0);
        frame.Smooth(smooth, frame.Box);
        var failed = new MotionSupport(frame.Width, frame.Height);
        for (int at = 0; at < failed.Ids.Length; at++)
        {
            failed.Ids[at] = (ushort)(Support.Ids[at] == 0 && smooth.Values[at] > NewObjectFailure ? 1 : 0);
        }

        return failed.Pieces().TakeWhile(piece => piece.Count >= SmallestObject);
    }

    /// <summary>
    /// Whether two sets of pixels move alike, measured by how far the first one's motion is from the background's.
    /// </summary>
    public bool MoveTogether(List<int> first, List<int> second)
    {
        var (a, b) = (Fit(first), Fit(second));
        Vector2 here = Center(first), there = Center(second);
        float apart = 0, allowed = 0;
        for (int view = 0; view < views.Length; view++)
        {
            var motion = a[view].Model.At(here);
            apart += Math.Min(
                MotionModel.Length(motion - b[view].Model.At(there)),
                MotionModel.Length(a[view].Model.At(there) - b[view].Model.At(there)));
            allowed += (ApartShare * MotionModel.Length(motion - background[view].Model.At(here)))
                + a[view].Spread + b[view].Spread;
        }

        return apart < allowed;
    }

    /// <summary>Whether a new region has an object's colours and lies near where that was last seen.</summary>
    public bool Resembles(List<int> region, MotionObject item) =>
        !Support.Around(region, Growth).Intersect(item.LastSeen).IsEmpty
            && region.Average(at => item.Affinity(frame.Colors[at])) > 0;

    /// <summary>Teaches an object the colours on it and around it.</summary>
    public void LearnColors(MotionObject item, List<int> pixels)
    {
        item.Forget();
        item.LastSeen = Support.Around(pixels, Growth);
        foreach (var (at, _) in Places(item.LastSeen))
        {
            // Pixels whose motion disagrees with their label are the likeliest mistakes.
            bool inside = Support.Ids[at] == item.Id;
            item.Learn(
                frame.Colors[at], inside, 0.1f + (inside ? backgroundFailure.Values[at] : 1 - backgroundFailure.Values[at]));
        }
    }

    private FloatImage Score(MotionObject item, List<int> pixels, Box box)
    {
        var fits = Fit(pixels);
        var scores = Failure([.. fits.Zip(background, (own, behind) => (own.Model, behind.Spread))], box);
        foreach (var (at, inBox) in Places(box))
        {
            scores.Values[inBox] = backgroundFailure.Values[at] - Math.Min(scores.Values[inBox], OwnFailureLimit)
                + (ColorWeight * item.Affinity(frame.Colors[at]))
                + (expected.Ids[at] == item.Id ? HistoryWeight : -HistoryWeight);
        }

        frame.Smooth(scores, box);
        return scores.Blur();
    }

    /// <summary>Keeps an object's largest piece, and those others that are no specks and move with it.</summary>
    private void DropStrayPieces()
    {
        Dictionary<ushort, List<int>> largest = [];
        foreach (var piece in Support.Pieces())
        {
            ushort id = Support.Ids[piece[0]];
            if (piece.Count < SmallestObject / 4 || !(largest.TryAdd(id, piece) || MoveTogether(largest[id], piece)))
            {
                Support.Assign(piece, 0);
            }
        }
    }

    private (MotionModel Model, float Spread)[] Fit(List<int> pixels) => [.. views.Select(view => view.Fit(pixels))];

    /// <summary>The lesser failure of the two directions: what is hidden in one neighbour is usually seen in the other.</summary>
    private FloatImage Failure((MotionModel Model, float Spread)[] fits, Box box)
    {
        var least = views[0].Failure(fits[0].Model, fits[0].Spread, box);
        if (views.Length > 1)
        {
            float[] other = views[1].Failure(fits[1].Model, fits[1].Spread, box).Values;
            for (int at = 0; at < other.Length; at++)
            {
                least.Values[at] = Math.Min(least.Values[at], other[at]);
            }
        }

        return least;
    }

    private Vector2 Center(List<int> pixels) =>
        new((float)pixels.Average(at => at % frame.Width), (float)pixels.Average(at => at / frame.Width));

    private IEnumerable<(int InFrame, int InBox)> Places(Box box)
    {
        for (int y = box.Y, inBox = 0; y < box.Bottom; y++)
        {
            for (int x = box.X; x < box.Right; x++)
            {
                yield return ((y * frame.Width) + x, inBox++);
            }
        }
    }
}

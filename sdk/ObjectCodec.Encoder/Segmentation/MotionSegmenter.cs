namespace ObjectCodec.Encoding;

/// <summary>
/// Finds objects by their motion, after Haridasan and Baras, "Scalable Coding of Video Objects". Each object has an affine model
/// and a support map, a region that no model explains becomes a new object, and supports are carried from picture to picture, so
/// that an id stays with its object. The dominant motion is the background, 0.
/// </summary>
internal sealed class MotionSegmenter : ISegmenter
{
    private const int MaxObjects = 8;

    // The pixel edges that two objects must share to be parts of one.
    private const int LeastContact = 4;

    private readonly List<MotionObject> objects = [];
    private (MotionFrame Frame, MotionSupport Support)? previous;
    private (Picture Picture, MotionFrame Frame)? upcoming;
    private ushort lastId;

    /// <summary>
    /// Labels the next picture of a video. Without the one after it, the first picture of a shot is all background.
    /// </summary>
    public LabelMap Segment(Picture picture, Picture? following)
    {
        var frame = upcoming?.Picture == picture ? upcoming.Value.Frame : new MotionFrame(picture);
        upcoming = following is null ? null : (following, new MotionFrame(following));
        MotionEvidence? past = Evidence(frame, previous?.Frame), future = Evidence(frame, upcoming?.Frame);
        var support = past is null ? new MotionSupport(frame.Width, frame.Height) : previous!.Value.Support.Follow(past.Flow);
        if (past is null)
        {
            objects.Clear();
        }

        if (new[] { past, future }.OfType<MotionEvidence>().ToArray() is { Length: > 0 } views)
        {
            support = Estimate(new MotionPartition(frame, views, support));
        }

        previous = (frame, support);
        return support.Enlarge(picture.Format.Width, picture.Format.Height, frame.Shift);
    }

    private static MotionEvidence? Evidence(MotionFrame frame, MotionFrame? neighbor) =>
        neighbor is not null && new MotionEvidence(frame, neighbor) is { IsCut: false } evidence ? evidence : null;

    private MotionSupport Estimate(MotionPartition partition)
    {
        var support = partition.Support;
        partition.UpdateSupports(objects);
        foreach (var region in partition.ModelFailures())
        {
            if (objects.Find(item => !support.Ids.Contains(item.Id) && partition.Resembles(region, item)) is { } hidden)
            {
                support.Assign(region, hidden.Id);
            }
            else if (objects.Count < MaxObjects)
            {
                objects.Add(new MotionObject(NewId()));
                support.Assign(region, objects[^1].Id);
                partition.LearnColors(objects[^1], region);
            }
        }

        partition.UpdateSupports(objects);
        JoinParts(partition);
        foreach (var item in objects.ToArray())
        {
            var pixels = support.Pixels(item.Id);
            if (!item.Survives(partition.Moves(pixels)))
            {
                support.Assign(pixels, 0);
                objects.Remove(item);
            }
            else if (pixels.Count > 0)
            {
                partition.LearnColors(item, pixels);
            }
        }

        return support;
    }

    /// <summary>Gives an object's pixels to an older one that it touches and moves with.</summary>
    private void JoinParts(MotionPartition partition)
    {
        var support = partition.Support;
        for (int younger = objects.Count - 1; younger > 0; younger--)
        {
            var pixels = support.Pixels(objects[younger].Id);
            var whole = objects.Take(younger).FirstOrDefault(older =>
                support.Contact(pixels, older.Id) >= LeastContact && partition.MoveTogether(support.Pixels(older.Id), pixels));
            if (whole is not null)
            {
                support.Assign(pixels, whole.Id);
                objects.RemoveAt(younger);
            }
        }
    }

    private ushort NewId()
    {
        do
        {
            lastId = (ushort)((lastId % ushort.MaxValue) + 1);
        }
        while (objects.Exists(item => item.Id == lastId));
        return lastId;
    }
}

namespace ObjectCodec.Media;

/// <summary>Keeps track of the temporary files and folders that become outputs, so that none outlives an interrupt.</summary>
internal static class Staging
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Pending = [];
    private static bool abandoned;

    /// <summary>
    /// Reserves a hidden name in <paramref name="folder"/>, or in its nearest ancestor that exists: the final rename then
    /// stays on one file system, and a failure leaves no new folder behind.
    /// </summary>
    public static string Reserve(string folder)
    {
        while (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = File.Exists(folder) ? throw new IOException($"{folder} is a file, so it cannot hold outputs.") : parent;
        }

        string path = HiddenName(folder);
        Change(folder, () => Pending.Add(path));
        return path;
    }

    public static string HiddenName(string folder) => Path.Join(folder, $".objcodec-{Random.Shared.NextInt64():x16}.part");

    /// <summary>Works in such a way that an interrupt comes wholly before or wholly after.</summary>
    public static void Uninterrupted(Action work)
    {
        lock (Gate)
        {
            if (abandoned)
            {
                throw new OperationCanceledException();
            }

            work();
        }
    }

    /// <summary>Creates or renames files, uninterrupted. A failure is reported under the output's name.</summary>
    public static void Change(string name, Action change)
    {
        try
        {
            Uninterrupted(change);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw WriteFailure(name, error);
        }
    }

    public static void Tidy(Action cleanUp)
    {
        try
        {
            cleanUp();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Clean-up must not hide the error that led to it.
        }
    }

    /// <summary>Deletes whatever is left at a reserved name.</summary>
    public static void Release(string path)
    {
        lock (Gate)
        {
            Pending.Remove(path);
            Tidy(Directory.Exists(path) ? () => Directory.Delete(path, recursive: true) : () => File.Delete(path));
        }
    }

    /// <summary>Deletes every uncommitted output and refuses new ones, before a signal ends the process.</summary>
    public static void AbandonAll()
    {
        lock (Gate)
        {
            abandoned = true;
            foreach (string path in Pending.ToArray())
            {
                Release(path);
            }
        }
    }

    public static void CheckNamesFile(string path)
    {
        if (Directory.Exists(path) || Path.GetFileName(path) is "" or "." or "..")
        {
            throw new IOException($"{path} names a folder; give the name of a file.");
        }
    }

    public static void CheckReplaceable(string path, bool overwrite)
    {
        CheckNamesFile(path);
        if (!overwrite && File.Exists(path))
        {
            throw new IOException($"{path} already exists; add --overwrite (-y) to replace it.");
        }
    }

    /// <summary>Reports a failure under the name that the user gave, since the temporary name means nothing to them.</summary>
    public static IOException WriteFailure(string name, Exception error)
    {
        int pathStart = error.Message.IndexOf(" : '", StringComparison.Ordinal);
        string cause = error switch
        {
            UnauthorizedAccessException => "Permission denied",
            ArgumentOutOfRangeException => "File too large",
            _ => pathStart < 0 ? error.Message.TrimEnd('.') : error.Message[..pathStart],
        };
        return new IOException($"{name} cannot be written: {cause}.", error) { HResult = error.HResult };
    }
}

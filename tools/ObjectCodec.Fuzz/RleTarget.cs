using ObjectCodec.Media;

namespace ObjectCodec.Fuzz;

internal sealed class RleTarget : IFuzzTarget
{
    public IEnumerable<byte[]> Seeds() =>
    [
        """
        {"images":[{"id":1,"file_name":"1.png","width":3,"height":2},{"id":"2","file_name":"2.png","width":3,"height":2}],
        "categories":[{"id":1,"name":"c\u00e9"}],"annotations":[
        {"id":1,"image_id":1,"category_id":1,"track_id":4,"segmentation":{"size":[2,3],"counts":[1,2,3]}},
        {"id":2,"image_id":2,"category_id":1,"attributes":{"track_id":5},"segmentation":{"size":[2,3],"counts":"122O"}}]}
        """u8.ToArray(),
        """
        {"videos":[{"id":1,"width":3,"height":2,"length":2,"file_names":["a","b"]}],"categories":[{"id":7,"name":3}],
        "annotations":[{"id":70000,"video_id":1,"category_id":7,"segmentations":[null,{"size":[2,3.0],"counts":[0,6e0]}]}]}
        """u8.ToArray(),
        """[{"image_id":9,"instance_id":2,"segmentation":{"size":[8,8],"counts":"X1h0"}},/**/]"""u8.ToArray(),
        """{"image":{"frame_id":0,"width":1,"height":1},"annotations":[{"segmentation":{"size":[1,1],"counts":"01"}}]}"""u8
            .ToArray(),
    ];

    public void Read(byte[] input) =>
        MaskFile.Read(
            input, ".json", new MaskReaderOptions { VideoId = input.AsSpan().Count("\"video_id\""u8) > 1 ? "1" : null });
}

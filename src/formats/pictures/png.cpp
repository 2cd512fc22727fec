#include "formats/pictures/png.hpp"

#include <zlib.h>

#include "core/error.hpp"

namespace femish {
namespace {

using namespace std::string_literals;

std::string big_endian(std::size_t number) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(number >> shift);
  return bytes;
}

const Bytef* bytes_of(const std::string& text) {
  return reinterpret_cast<const Bytef*>(text.data());
}

std::string chunk(const std::string& type, const std::string& contents) {
  const std::string checked = type + contents;
  return big_endian(contents.size()) + checked +
         big_endian(crc32_z(0, bytes_of(checked), checked.size()));
}

std::string deflated(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (::compress(reinterpret_cast<Bytef*>(packed.data()), &size, bytes_of(bytes), bytes.size()) !=
      Z_OK)
    throw out_of_memory();
  packed.resize(size);
  return packed;
}

}  // namespace

void write_png(const TextSink& sink, const Image& image) {
  std::string rows;
  for (std::size_t pixel = 0; pixel < image.pixels.size(); ++pixel) {
    if (pixel % image.width == 0) rows += '\0';  // the row's filter
    for (const int shift : {16, 8, 0}) {
      const std::uint32_t level = ((image.pixels[pixel] >> shift & 255) * 63 + 127) / 255;
      rows += static_cast<char>((level * 255 + 31) / 63);
    }
  }
  const std::string eight_bit_rgb = "\x08\x02\0\0\0"s;
  sink("\x89PNG\r\n\x1A\n" +
       chunk("IHDR", big_endian(image.width) + big_endian(image.height) + eight_bit_rgb) +
       chunk("IDAT", deflated(rows)) + chunk("IEND", ""));
}

}  // namespace femish

<?xml version='1.0' encoding='UTF-8'?>
<tileset version="1.8" name="station" tilewidth="64" tileheight="64" tilecount="48" columns="8">
 <image source="station.png" width="512" height="384" />
 <tile id="6" type="wall" />
 <tile id="7" type="wall" />
</tileset>

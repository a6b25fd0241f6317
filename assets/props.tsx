<?xml version='1.0' encoding='UTF-8'?>
<tileset version="1.8" name="props" tilewidth="1024" tileheight="896" tilecount="49" columns="0">
 <tile id="0">
  <image source="props/bench.png" width="230" height="76" />
 </tile>
 <tile id="1">
  <image source="props/pillar.png" width="76" height="76" />
  <objectgroup draworder="index">
   <object id="1" x="0" y="0" width="76" height="76">
    <ellipse />
   </object>
  </objectgroup>
 </tile>
 <tile id="2">
  <image source="props/planter.png" width="192" height="192" />
  <objectgroup draworder="index">
   <object id="1" x="0" y="0" width="192" height="192">
    <ellipse />
   </object>
  </objectgroup>
 </tile>
 <tile id="3">
  <image source="props/table.png" width="102" height="102" />
  <objectgroup draworder="index">
   <object id="1" x="0" y="0" width="102" height="102">
    <ellipse />
   </object>
  </objectgroup>
 </tile>
 <tile id="4">
  <image source="props/shelf.png" width="256" height="64" />
 </tile>
 <tile id="5">
  <image source="props/desk.png" width="192" height="64" />
 </tile>
 <tile id="6">
  <image source="props/ticket_machine.png" width="64" height="51" />
 </tile>
 <tile id="7">
  <image source="props/board.png" width="1024" height="160" />
 </tile>
 <tile id="8">
  <image source="props/gate.png" width="64" height="128" />
 </tile>
 <tile id="9">
  <image source="props/kiosk_green.png" width="384" height="256" />
 </tile>
 <tile id="10">
  <image source="props/kiosk_brown.png" width="384" height="256" />
 </tile>
 <tile id="11">
  <image source="props/information.png" width="384" height="384" />
  <objectgroup draworder="index">
   <object id="1" x="0" y="0" width="384" height="384">
    <ellipse />
   </object>
  </objectgroup>
 </tile>
 <tile id="12">
  <image source="props/train_blue.png" width="192" height="704" />
 </tile>
 <tile id="13">
  <image source="props/train_red.png" width="192" height="704" />
 </tile>
 <tile id="14">
  <image source="props/buffer_stop.png" width="160" height="51" />
 </tile>
 <tile id="15">
  <image source="props/taxi.png" width="281" height="115" />
 </tile>
 <tile id="16">
  <image source="props/bus.png" width="704" height="160" />
 </tile>
 <tile id="17">
  <image source="props/tree.png" width="256" height="256" />
 </tile>
 <tile id="18">
  <image source="props/compass.png" width="896" height="896" />
 </tile>
 <tile id="19">
  <image source="props/arrow.png" width="128" height="76" />
 </tile>
 <tile id="20">
  <image source="props/seats.png" width="384" height="76" />
 </tile>
 <tile id="21">
  <image source="props/screens.png" width="384" height="64" />
 </tile>
 <tile id="22">
  <image source="props/poster.png" width="256" height="51" />
 </tile>
 <tile id="23">
  <image source="props/kiosk_red.png" width="384" height="256" />
 </tile>
 <tile id="24">
  <image source="props/car_white.png" width="281" height="115" />
 </tile>
 <tile id="25">
  <image source="props/car_blue.png" width="281" height="115" />
 </tile>
 <tile id="26">
  <image source="props/roof_tiled.png" width="768" height="576" />
 </tile>
 <tile id="27">
  <image source="props/roof_slate.png" width="768" height="576" />
 </tile>
 <tile id="28">
  <image source="props/roof_flat.png" width="768" height="576" />
 </tile>
 <tile id="29">
  <image source="props/shelter.png" width="320" height="96" />
 </tile>
 <tile id="30">
  <image source="props/bicycles.png" width="320" height="108" />
 </tile>
 <tile id="31">
  <image source="props/check_in.png" width="256" height="160" />
 </tile>
 <tile id="32">
  <image source="props/scanner.png" width="384" height="64" />
 </tile>
 <tile id="33">
  <image source="props/carousel.png" width="1024" height="256" />
  <objectgroup draworder="index">
   <object id="1" x="0" y="0" width="256" height="256">
    <ellipse />
   </object>
   <object id="2" x="768" y="0" width="256" height="256">
    <ellipse />
   </object>
   <object id="3" x="128" y="0" width="768" height="256" />
  </objectgroup>
 </tile>
 <tile id="34">
  <image source="props/trolleys.png" width="192" height="51" />
 </tile>
 <tile id="35">
  <image source="props/baggage_train.png" width="640" height="96" />
 </tile>
 <tile id="36">
  <image source="props/tanker.png" width="576" height="153" />
 </tile>
 <tile id="37">
  <image source="props/stop.png" width="64" height="64" />
 </tile>
 <tile id="38">
  <image source="props/metro_sign.png" width="128" height="128" />
 </tile>
 <tile id="39">
  <image source="props/aircraft_sign.png" width="128" height="128" />
 </tile>
 <tile id="40">
  <image source="props/baggage_sign.png" width="128" height="128" />
 </tile>
 <tile id="41">
  <image source="props/clock.png" width="192" height="192" />
 </tile>
 <tile id="42">
  <image source="props/plain_white.png" width="64" height="64" />
 </tile>
 <tile id="43">
  <image source="props/plain_amber.png" width="64" height="64" />
 </tile>
 <tile id="44">
  <image source="props/plain_red.png" width="64" height="64" />
 </tile>
 <tile id="45">
  <image source="props/plain_green.png" width="64" height="64" />
 </tile>
 <tile id="46">
  <image source="props/plain_navy.png" width="64" height="64" />
 </tile>
 <tile id="47">
  <image source="props/plain_black.png" width="64" height="64" />
 </tile>
 <tile id="48">
  <image source="props/plain_glass.png" width="64" height="64" />
 </tile>
</tileset>
